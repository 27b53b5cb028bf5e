import "uplot/dist/uPlot.min.css";

import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

import { capital, figure } from "../../shared/words";
import { useProgress } from "../api/server";
import type { Progress, Run } from "../api/types";

/** The cost and the bound of a run as they close in. */
export function LiveProgress({ scenario, run }: { scenario: string; run: Run }) {
  const progress = useProgress(scenario, run.number);
  const { best = 0, bound = 0, seconds = 0, gap_percent: gap, step, phase } = progress ?? {};
  const reading = (id: string, label: string, value: string, style?: string) => (
    <div class="tile" id={id}><span>{style && <i class={style} />}{label}</span><strong>{value}</strong></div>
  );
  const elapsed = reading("elapsed", capital([step, phase].filter(Boolean).join(", ") || "time"), `${seconds.toFixed(0)} s`);
  if (run.kind === "audit") return <section class="card live">{elapsed}</section>;
  return (
    <section class="card live" aria-label="Progress">
      {reading("best", "Best cost", best > 0 ? figure(best) : "none yet", "best")}
      {reading("bound", "Lower bound", bound > 0 ? figure(bound) : "none yet", "bound")}
      {reading("gap", "Gap", gap === undefined ? "–" : `${gap.toFixed(1)}%`)}
      {elapsed}
      <ProgressChart progress={progress} />
    </section>
  );
}

function seriesOf({ trace, seconds, best, bound }: Progress): uPlot.AlignedData {
  const samples = [...trace, [seconds, best, bound]];
  return [samples.map(([time]) => time), samples.map(([, cost]) => cost || null), samples.map(([, , least]) => least || null)];
}

// A canvas takes no colours from the style sheet. These read well in both themes.
const axis = { stroke: "#7d8b99", grid: { stroke: "#7d8b9930", width: 1 }, ticks: { show: false }, font: "11px system-ui, sans-serif" };
const line = { width: 2, paths: uPlot.paths.stepped?.({ align: 1 }), points: { show: false } };
const height = 92;

function ProgressChart({ progress }: { progress?: Progress }) {
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>(undefined);
  useLayoutEffect(() => {
    const element = holder.current;
    if (!element) return;
    const drawn = new uPlot({
      width: element.clientWidth, height, legend: { show: false }, cursor: { show: false }, scales: { x: { time: false } }, padding: [6, 12, 0, 0],
      axes: [{ ...axis, size: 18, gap: 2, values: (_, ticks) => ticks.map((time) => `${time} s`) }, { ...axis, size: 64, space: 20 }],
      series: [{}, { ...line, stroke: "#1f8ad1" }, { ...line, stroke: "#e69f00", dash: [7, 4] }],
    }, [[], [], []], element);
    const observer = new ResizeObserver(() => drawn.setSize({ width: element.clientWidth, height }));
    observer.observe(element);
    chart.current = drawn;
    return () => {
      observer.disconnect();
      drawn.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    if (progress) chart.current?.setData(seriesOf(progress));
  }, [progress]);
  return <div ref={holder} class="plot" role="img" aria-label="The best cost and the lower bound over time" />;
}
