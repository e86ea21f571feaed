// A drawing that can be moved and zoomed, by pointer or by key.
import { namesIn } from "./notation.js";

const [LEAST, MOST_FITTED, MOST] = [0.05, 1.6, 8]; // pixels to a point
const MOVES = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOMS = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };
const STEP = 60;

export class Graph {
  #svg = null;
  #view = null; // the centre and the scale; with none, the whole is fitted

  constructor(frame) {
    this.frame = frame;
    new ResizeObserver(() => this.#place()).observe(frame);
    frame.addEventListener(
      "keydown",
      (event) => !event.ctrlKey && !event.metaKey && this.press(event.key) && event.preventDefault(),
    );
    frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.#drag(event));
  }

  /** An edit keeps the part that the user has moved to. */
  show(source, known) {
    this.#svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    for (const each of this.#svg.querySelectorAll("title, .graph > polygon")) each.remove(); // ids, and the white ground
    this.#svg.querySelector(".graph")?.removeAttribute("class");
    for (const each of this.#svg.querySelectorAll("[id]")) each.removeAttribute("id");
    for (const text of this.#svg.querySelectorAll(".node text, .edge text")) {
      const name = namesIn(text.textContent).find((match) => known.has(match[0]));
      if (name) text.dataset.name = name[0];
    }
    [, , this.width, this.height] = this.#svg.getAttribute("viewBox").split(" ").map(Number);
    this.frame.replaceChildren(this.#svg);
    this.#place();
  }

  /** Whether the key did anything. */
  press(key) {
    if (key === "0") this.#view = null;
    else if (!this.#svg?.isConnected) return false;
    else if (key in ZOOMS) this.#zoom(ZOOMS[key], 0, 0);
    else if (key in MOVES) this.#move(...MOVES[key].map((sign) => sign * STEP));
    else return false;
    this.#place();
    return true;
  }

  get #current() {
    const scale = Math.min(MOST_FITTED, this.frame.clientWidth / this.width, this.frame.clientHeight / this.height);
    return this.#view ?? { x: this.width / 2, y: this.height / 2, scale };
  }

  #move(right, down) {
    const { x, y, scale } = this.#current;
    this.#view = { x: x - right / scale, y: y - down / scale, scale };
  }

  /** The point at this distance from the centre stays where it is. */
  #zoom(factor, right, down) {
    this.#move(-right, -down);
    this.#view.scale = Math.max(LEAST, Math.min(MOST, this.#view.scale * factor));
    this.#move(right, down);
  }

  #wheel(event) {
    if (!this.#svg?.isConnected) return;
    event.preventDefault();
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    this.#zoom(1.002 ** -event.deltaY, event.clientX - left - width / 2, event.clientY - top - height / 2);
    this.#place();
  }

  #drag(last) {
    if (!this.#svg?.isConnected || last.button) return;
    const end = new AbortController();
    const follow = (event) => {
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!this.frame.hasPointerCapture(event.pointerId) && Math.hypot(right, down) < 4) return; // still a click
      this.frame.setPointerCapture(event.pointerId);
      this.#move(right, down);
      this.#place();
      last = event;
    };
    addEventListener("pointermove", follow, { signal: end.signal });
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, () => end.abort(), { signal: end.signal });
  }

  #place() {
    if (!this.#svg || !this.frame.clientWidth || !this.frame.clientHeight) return;
    const { x, y, scale } = this.#current;
    const [width, height] = [this.frame.clientWidth / scale, this.frame.clientHeight / scale];
    this.#svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  }
}
