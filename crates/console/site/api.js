// The public JSON routes, under the viewer's own token.

const TOKEN = "muster-token";
const REFRESH_MS = 10_000;

export const token = {
  get: () => sessionStorage.getItem(TOKEN),
  set: (value) => (value ? sessionStorage.setItem(TOKEN, value) : sessionStorage.removeItem(TOKEN)),
};

export class Refusal extends Error {
  constructor({ code, message }) {
    super(message);
    this.code = code;
    if (code === "unauthenticated") dispatchEvent(new CustomEvent("unauthenticated", { detail: message }));
  }
}

let visit = new AbortController();

/** Ends the calls and timers of the page that is being left. */
export function leavePage() {
  visit.abort();
  visit = new AbortController();
}

export const pageSignal = () => visit.signal;

async function post(method, request, signal) {
  const headers = { "Content-Type": "application/json" };
  if (token.get()) headers.Authorization = `Bearer ${token.get()}`;
  const path = `muster.v1.${method.replace("/", "Service/")}`;
  const options = { method: "POST", headers, body: JSON.stringify(request), signal };
  const response = await fetch(path, options).catch((error) => {
    if (signal.aborted) throw error;
    dispatchEvent(new CustomEvent("answering", { detail: false }));
    throw new Refusal({ code: "unavailable", message: "the server does not answer" });
  });
  dispatchEvent(new CustomEvent("answering", { detail: ![502, 503, 504].includes(response.status) }));
  if (response.ok) return response;
  const notOurs = { code: "unavailable", message: `the server answered with status ${response.status}` };
  throw new Refusal(await response.json().catch(() => notOurs));
}

/** `method` is such as `Task/List`. */
export const call = async (method, request = {}) => (await post(method, request, visit.signal)).json();

export async function* stream(method, request, signal) {
  const reader = (await post(method, request, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece; !(piece = await reader.read()).done; ) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    for (const message of lines.map((line) => JSON.parse(line))) {
      if (message.error) throw new Refusal(message.error);
      yield message;
    }
  }
}

/** Repeats `work` while the page is in view. A stream would use up one of a browser's few connections. */
export function keepFresh(work, signal = visit.signal) {
  setTimeout(async () => {
    if (signal.aborted) return;
    if (!document.hidden) await work();
    keepFresh(work, signal);
  }, REFRESH_MS);
}

export function retryIfPassing(error, work, signal = visit.signal) {
  if (error.code === "unavailable") setTimeout(() => signal.aborted || work(), REFRESH_MS / 2);
}
