// Builds the scripts and styles that the Go code embeds, and lists the licences of the libraries in them.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const assets = "../internal/present/assets";
const built = `${assets}/built`;

rmSync(built, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { report: "src/report/main.tsx", workbench: "src/workbench/main.tsx" },
  outdir: built,
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});

copyFileSync("src/workbench/workbench.html", `${built}/workbench.html`);

/** @param {string} name */
function licenceOf(name) {
  const folder = `node_modules/${name}`;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file`);
  return `== ${name} ==\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

const libraries = new Set(Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
const atlas = `== world-atlas, made with Natural Earth (public domain) ==\n\n${readFileSync(`${assets}/atlas/LICENSE`, "utf8")}`;
writeFileSync(`${built}/licences.txt`, [...[...libraries].sort().map(licenceOf), atlas].join("\n"));
