// Shows the page that the address names. A page is a function from its parameters to its content.

import { leavePage, pageSignal, retryIfPassing, token } from "./api.js";
import { fill } from "./dom.js";
import { categories } from "./pages/categories.js";
import { condition, conditions } from "./pages/conditions.js";
import { events } from "./pages/events.js";
import { requirement } from "./pages/fulfilment.js";
import { job, jobs } from "./pages/jobs.js";
import { line } from "./pages/line.js";
import { people, typeOfPerson } from "./pages/people.js";
import { record } from "./pages/record.js";
import { records } from "./pages/records.js";
import { signIn } from "./pages/sign-in.js";
import { stock } from "./pages/stock.js";
import { task, tasks } from "./pages/tasks.js";
import { empty, heading, problem, quiet } from "./widgets.js";

const SECTIONS = {
  stock: { stock, line },
  events: { events },
  jobs: { jobs, job, requirement },
  tasks: { tasks, task },
  conditions: { conditions, condition },
  people: { people, "type-of-person": typeOfPerson },
  categories: { categories },
  records: { records, record },
};
const [main, signOut] = [document.querySelector("main"), document.getElementById("sign-out")];
const nowhere = () => [heading("No such page"), empty("The console has no page at this address.", "Choose a section above.")];

async function show(event) {
  leavePage();
  const signal = pageSignal();
  const [name, query] = (location.hash.slice(2) || "stock").split("?");
  const section = Object.keys(SECTIONS).find((one) => Object.hasOwn(SECTIONS[one], name));
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#/${section}` ? "page" : null;
  signOut.hidden = !token.get();
  main.ariaBusy = "true";
  fill(main, quiet("Loading…"));
  let content;
  try {
    content = await (SECTIONS[section]?.[name] ?? nowhere)(Object.fromEntries(new URLSearchParams(query)));
  } catch (error) {
    content = signal.aborted || [heading("Not shown"), problem(error)];
    retryIfPassing(error, show, signal);
  }
  if (signal.aborted) return;
  fill(main, content);
  main.ariaBusy = null;
  if (event) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

addEventListener("hashchange", show);
addEventListener("unauthenticated", ({ detail }) => {
  leavePage();
  fill(main, signIn(token.get() && detail, show));
  token.set("");
  [signOut.hidden, main.ariaBusy] = [true, null];
  main.querySelector("input").focus();
});
addEventListener("answering", ({ detail }) => (document.getElementById("stale").hidden = detail));
addEventListener("keydown", (event) => {
  const search = main.querySelector("input[type=search]");
  if (event.key === "/" && search && !event.target.closest("input, select")) {
    event.preventDefault();
    search.focus();
  }
});
signOut.addEventListener("click", (event) => {
  token.set("");
  show(event);
});
document.getElementById("skip").addEventListener("click", () => main.focus());
show();
