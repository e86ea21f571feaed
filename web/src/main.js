import { start } from "./server.js";
import { notify } from "./widgets.js";
import { Workbench } from "./workbench.js";

start().then(
  (facts) => new Workbench(facts),
  () => notify("The server does not answer. Run lode serve again, and open the address that it prints."),
);
