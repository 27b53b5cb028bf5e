import "../shared/base.css";
import "./workbench.css";

import { render } from "preact";

import { App } from "./App";

// The cookie lets this page in from now on, so the token need not stay in the address bar.
history.replaceState(null, "", location.pathname + location.hash);
render(<App />, document.body.appendChild(document.createElement("div")));
