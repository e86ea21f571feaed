// Talks to the server. A job's reply is a stream of events, and hanging up stops its work.
import { notify, withdraw } from "./widgets.js";

const GONE =
  "The server has stopped. Your text is kept in this browser: run lode serve again and open the address that it " +
  "prints, or choose Download, then “This text, as typed”.";

const address = (path) => path + location.search;

export async function start() {
  return (await fetch(address("start"))).json();
}

/** Yields the job's events. A failure is one with an `error`. After the signal, there are none. */
export async function* events(job, body, signal) {
  try {
    const response = await fetch(address(job), { method: "POST", body: JSON.stringify(body), signal });
    if (response.status === 403) throw new Error("another server has the port");
    withdraw("server");
    if (!response.ok) return yield { error: await response.text() };
    for await (const line of lines(response)) {
      const event = JSON.parse(line);
      if (event.done || signal?.aborted) return;
      yield event;
    }
    throw new Error("the reply was cut short");
  } catch {
    if (signal?.aborted) return;
    notify(GONE, "server");
    yield { error: "the server does not answer", isOffline: true };
  }
}

/** The last event of a job, or null after telling the user what could not be done. */
export async function outcome(job, body, failed) {
  let last = null;
  for await (last of events(job, body));
  if (last.error === undefined) {
    withdraw(job);
    return last;
  }
  notify(`${failed}: ${described(last)}`, job);
  return null;
}

export function described({ error, file, line, column }) {
  return file ? `${[file, line, column].filter(Boolean).join(":")}: ${error}` : error;
}

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reader.read()).done;) {
    const parts = chunk.value.split("\n");
    parts[0] = rest + parts[0];
    rest = parts.pop();
    yield* parts;
  }
}
