// Small parts of the page. All of them take plain text.
export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label, onclick, properties = {}) => element("button", { onclick, ...properties }, label);

const notices = new Map();

/** A line below the top bar. It takes the place of an earlier one with the same key. */
export function notify(text, key = text) {
  if (notices.get(key)?.firstChild.data === text) return;
  withdraw(key);
  const close = button("×", () => withdraw(key), { className: "close", ariaLabel: "Dismiss" });
  notices.set(key, byId("notices").appendChild(element("p", {}, text, close)));
}

export function withdraw(key) {
  notices.get(key)?.remove();
  notices.delete(key);
}

/** Whether the user goes ahead, having read the reasons not to. */
export function confirmed(title, reasons, action) {
  const dialog = byId("dialog");
  byId("dialog-title").textContent = title;
  dialog.querySelector("ul").replaceChildren(...reasons.map((reason) => element("li", {}, reason)));
  byId("agree").textContent = action;
  byId("agree").onclick = () => dialog.close("yes");
  byId("decline").onclick = () => dialog.close();
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

export function fillMenu(menu, entries) {
  for (const [label, act] of entries) menu.append(button(label, () => (menu.hidePopover(), act())));
  menu.firstChild.autofocus = true;
  roving(menu);
}

/** Makes the children one stop for Tab, with the arrow keys moving among them. */
export function roving(parent, onMove = () => {}) {
  const items = [...parent.children];
  const stopAt = (chosen) => items.forEach((item) => (item.tabIndex = item === chosen ? 0 : -1));
  stopAt(items[0]);
  parent.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const next = items.at((items.indexOf(event.target) + step) % items.length);
    stopAt(next);
    next.focus();
    onMove(next);
  });
  return stopAt;
}

/** Tabs that show the elements which they control. The choice outlasts a reload. */
export class Tabs {
  constructor(list) {
    this.list = list;
    this.stopAt = roving(list, (tab) => tab.click());
    for (const tab of list.children) tab.onclick = () => this.choose(controlled(tab));
    this.show(this.chosen ?? controlled(list.firstElementChild));
  }

  get chosen() {
    return history.state?.[this.list.id];
  }

  choose(id) {
    history.replaceState({ ...history.state, [this.list.id]: id }, "");
    this.show(id);
  }

  show(id) {
    this.shown = id;
    for (const tab of this.list.children) {
      const isShown = controlled(tab) === id;
      tab.ariaSelected = isShown;
      byId(controlled(tab)).hidden = !isShown;
      if (isShown) this.stopAt(tab);
    }
  }
}

const controlled = (tab) => tab.getAttribute("aria-controls");
