// Keeps typed text in the browser. A tab's own copy outlasts a reload, and the shared one outlasts the tab.
const PREFIX = "lode sheet ";
const STORES = ["sessionStorage", "localStorage"];

/** A browser may refuse a store altogether, or find it full. */
function attempt(name, act) {
  try {
    return act(window[name]) ?? null;
  } catch {
    return null;
  }
}

const parsed = (store, key) => JSON.parse(store.getItem(key));

/** The records by id. This tab's come before those that another has left. */
export function kept() {
  const records = new Map();
  for (const name of STORES) {
    attempt(name, (store) => {
      const ids = Object.keys(store)
        .filter((key) => key.startsWith(PREFIX))
        .map((key) => key.slice(PREFIX.length));
      for (const id of ids) if (!records.has(id)) records.set(id, parsed(store, PREFIX + id));
    });
  }
  return records;
}

/** Whether it is safe. A text that was only opened is kept for this tab alone. */
export function keep(id, record, isTyped) {
  const write = (store) => (store.setItem(PREFIX + id, JSON.stringify(record)), true);
  const [own, shared] = STORES;
  if (!attempt(own, write)) attempt(own, (store) => store.removeItem(PREFIX + id)); // an older text must not win
  return !isTyped || Boolean(attempt(shared, write));
}

/** The shared copy stays if another tab has written it since this one did. */
export function forget(id, lastText) {
  const [own, shared] = STORES;
  attempt(own, (store) => store.removeItem(PREFIX + id));
  attempt(shared, (store) => parsed(store, PREFIX + id)?.text === lastText && store.removeItem(PREFIX + id));
}
