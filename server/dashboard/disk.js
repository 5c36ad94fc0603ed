// A scene in the Poincaré disk: drawing, pointing, dragging and moving between scenes.
import { paintArcs, paintArcsOf, paintDisk, toPixels } from "./arcs.js";
import { assign, clearCanvas, find, makeShape, nodeClass } from "./dom.js";
import { offsetBetween, translate } from "./geometry.js";
import { makeLabels } from "./labels.js";
import { dotSizes, layOut } from "./layout.js";
import { EMPTY_SCENE, NONE } from "./scene.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

/**
 * @import { Point } from "./geometry.js"
 * @import { Scene } from "./scene.js"
 * @import { Stroke } from "./strokes.js"
 */

const GLIDE_MS = 550;
const [MARGIN, GRASP, DRAG_START] = [6, 10, 4]; // pixels
const MAX_DRAG_REACH = 0.97; // nearer the rim, a pixel would fling the plane out of sight

export class Disk {
  #stage = find("stage", HTMLElement);
  #surface = find("disk", SVGElement);
  #scene = EMPTY_SCENE;
  /** @type {Stroke[]} */
  #strokes = [];
  #frame = { x: 0, y: 0, radius: 1 };
  /** @type {Point[]} */
  #points = [];
  /** @type {number[]} */
  #sizes = [];
  /** @type {SVGCircleElement[]} */
  #dots = [];
  #pointed = NONE;
  #glide = 0; // the pending animation frame
  /** @type {{pixel: Point, points: Point[], moved: boolean} | null} */
  #drag = null;

  /** @param {(id: string) => void} onChoose */
  constructor(onChoose) {
    new ResizeObserver(() => this.#draw()).observe(this.#stage);
    this.#surface.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.#drag = { pixel: this.#pixelOf(event), points: this.#points, moved: false };
      this.#surface.setPointerCapture(event.pointerId);
    };
    this.#surface.onpointermove = (event) => {
      if (this.#drag) this.#dragTo(this.#pixelOf(event));
      else this.#point(this.#nodeNear(this.#pixelOf(event)));
    };
    this.#surface.onpointerup = (event) => {
      const node = this.#drag?.moved === false ? this.#nodeNear(this.#pixelOf(event)) : NONE;
      this.#drag = null;
      if (node !== NONE) onChoose(this.#scene.nodes[node].id);
    };
    this.#surface.onpointercancel = () => (this.#drag = null);
    this.#surface.onpointerleave = () => this.#point(NONE);
  }

  /**
   * Nodes that stay glide to their new places, and new ones come in from the rim.
   * @param {Scene} scene
   * @param {Stroke[]} strokes none for the colors of the hops
   * @param {number} spread
   */
  show(scene, strokes, spread) {
    const before = new Map(this.#scene.nodes.map(({ id }, i) => [id, this.#points[i]]));
    const ends = layOut(scene.nodes, spread, scene.isPath);
    const starts = ends.map(({ x, y }, i) => {
      const reach = Math.hypot(x, y) / MAX_DRAG_REACH || 1;
      return before.get(scene.nodes[i].id) ?? { x: x / reach, y: y / reach };
    });
    const still = before.size === 0 || scene === this.#scene ||
      matchMedia("(prefers-reduced-motion)").matches;
    [this.#scene, this.#strokes] = [scene, strokes];
    this.#dots = scene.nodes.map(({ id, marked }, i) => makeShape("circle",
      { class: nodeClass(scene, i) + (marked ? " marked" : ""), role: "img", "aria-label": id }));
    find("nodes", SVGElement).replaceChildren(...[...this.#dots].reverse());
    this.#drag = null;
    this.#move(starts, ends, still ? 0 : GLIDE_MS);
  }

  /** @param {number} spread */
  setSpread(spread) {
    this.#move(this.#points, layOut(this.#scene.nodes, spread, this.#scene.isPath), 0);
  }

  /** @param {string} id the node to light up, if it is drawn */
  pointAt(id) {
    this.#point(this.#scene.nodes.findIndex((node) => node.id === id));
  }

  /**
   * @param {Point[]} starts
   * @param {Point[]} ends
   * @param {number} milliseconds
   */
  #move(starts, ends, milliseconds) {
    cancelAnimationFrame(this.#glide);
    this.#pointed = NONE;
    const finish = performance.now() + milliseconds;
    const step = () => {
      const left = milliseconds && (Math.max(finish - performance.now(), 0) / milliseconds) ** 3;
      this.#points = ends.map(({ x, y }, i) =>
        ({ x: x + left * (starts[i].x - x), y: y + left * (starts[i].y - y) }));
      this.#glide = left > 0 ? requestAnimationFrame(step) : 0;
      this.#draw();
    };
    step();
  }

  /** @param {PointerEvent} event */
  #pixelOf(event) {
    const { left, top } = this.#stage.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {Point} pixel */
  #nodeNear(pixel) {
    let [nearest, least] = [NONE, GRASP];
    this.#points.forEach((point, index) => {
      const { x, y } = toPixels(this.#frame, point);
      const gap = Math.hypot(x - pixel.x, y - pixel.y) - this.#sizes[index] / 2;
      if (gap < least) [nearest, least] = [index, gap];
    });
    return nearest;
  }

  /** @param {Point} pixel */
  #dragTo(pixel) {
    const drag = this.#drag;
    if (!drag || this.#glide) return;
    drag.moved ||= Math.hypot(pixel.x - drag.pixel.x, pixel.y - drag.pixel.y) > DRAG_START;
    if (!drag.moved) return;
    const [from, to] = [drag.pixel, pixel].map((end) => {
      const [x, y] = [end.x - this.#frame.x, end.y - this.#frame.y];
      const unit = Math.max(this.#frame.radius, Math.hypot(x, y) / MAX_DRAG_REACH);
      return { x: x / unit, y: y / unit };
    });
    const offset = offsetBetween(from, to);
    this.#move(drag.points, drag.points.map((point) => translate(point, offset)), 0);
  }

  /** @param {number} node */
  #point(node) {
    if (node === this.#pointed) return;
    this.#pointed = node;
    this.#draw();
  }

  #measure() {
    const [x, y] = [this.#stage.clientWidth / 2, this.#stage.clientHeight / 2];
    this.#frame = { x, y, radius: Math.max(Math.min(x, y) - MARGIN, 1) };
    this.#sizes = dotSizes(this.#scene.nodes, this.#points, this.#frame.radius);
  }

  /** The nodes that stand out: all, or the one pointed at and its neighbors. */
  #litNodes() {
    const { nodes, arcs } = this.#scene;
    const near = arcs.filter((arc) => arc.includes(this.#pointed)).flat();
    const lit = this.#pointed === NONE ? nodes.keys() : new Set([this.#pointed, ...near]);
    const rank = (/** @type {number} */ i) =>
      (i === 0 ? 0 : nodes[i].marked ? 1 : 1 + Math.min(nodes[i].level, 2));
    return [...lit].sort((a, b) => rank(a) - rank(b) || nodes[b].degree - nodes[a].degree);
  }

  #draw() {
    this.#measure();
    const [scene, frame, points, sizes] = [this.#scene, this.#frame, this.#points, this.#sizes];
    const pointing = this.#pointed !== NONE;
    const context = clearCanvas(find("arcs", HTMLCanvasElement));
    paintDisk(context, frame);
    paintArcs(context, frame, scene, this.#strokes, points, pointing ? 0.35 : 1);
    paintArcsOf(context, frame, scene, this.#strokes, points, sizes, pointing ? this.#pointed : 0);

    const pixels = points.map((point) => toPixels(frame, point));
    const lit = this.#litNodes();
    this.#surface.classList.toggle("pointing", pointing);
    this.#dots.forEach((dot, i) => {
      assign(dot, { cx: pixels[i].x, cy: pixels[i].y, r: sizes[i] });
      dot.classList.toggle("lit", pointing && lit.includes(i));
    });
    const labels = this.#glide ? [] : makeLabels(scene.nodes, lit, pixels, sizes, frame);
    find("labels", SVGElement).replaceChildren(...labels);
    if (pointing) showTooltip(scene, this.#pointed, pixels[this.#pointed], frame);
    else hideTooltip();
  }
}
