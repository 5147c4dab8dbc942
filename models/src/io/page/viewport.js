// What part of a map is in view, how a reader moves it, and its scale.
import { roundStep, trace } from "./chart.js";
import { html, svg } from "./dom.js";
import { brief, extent } from "./format.js";

const MARGIN = 26;
const MOST_ZOOM = 256;
const METRES_PER_DEGREE = 111195;

/** `view` has a zoom, and the offset of its centre as shares of the picture at a zoom of 1. */
export function projection(points, isGeographic, width, view) {
  const [west, east] = extent(points.map(([x]) => x));
  const [south, north] = extent(points.map(([, y]) => y));
  const squeeze = isGeographic ? Math.cos(((south + north) * Math.PI) / 360) : 1;
  const [across, up] = [(east - west) * squeeze || 1e-9, north - south || 1e-9];
  const fitted = Math.min((width - 2 * MARGIN) / across, 600 / up);
  const height = Math.max(160, Math.ceil(up * fitted) + 2 * MARGIN + 16);
  const scale = fitted * view.zoom;
  const place = ([x, y]) => [
    width * (0.5 - view.x * view.zoom) + (x - (west + east) / 2) * squeeze * scale,
    height * (0.5 - view.y * view.zoom) - (y - (south + north) / 2) * scale - 8,
  ];
  return { height, place, perPixel: (isGeographic ? METRES_PER_DEGREE : 1) / scale };
}

export function scaleBar(height, perPixel, isGeographic) {
  const length = roundStep(45 * perPixel);
  const inMetres = length >= 1000 ? `${brief(length / 1000)} km` : `${brief(length)} m`;
  const [left, right, y] = [4, 4 + length / perPixel, height - 5];
  return svg(
    "g",
    { class: "scale" },
    svg("path", {
      class: "line ink thin",
      d: trace([
        [left, y - 5],
        [left, y],
        [right, y],
        [right, y - 5],
      ]),
    }),
    svg(
      "text",
      { class: "strong halo", x: right + 5, y },
      isGeographic ? inMetres : `${brief(length)} in x and y`,
    ),
  );
}

/** Lets `box` be zoomed and dragged. Returns the buttons that go with it. */
export function steer(box, view, redraw) {
  const move = (dx, dy) => {
    const reach = 0.5 - 0.5 / view.zoom;
    view.x = Math.max(-reach, Math.min(reach, view.x + dx));
    view.y = Math.max(-reach, Math.min(reach, view.y + dy));
    box.classList.toggle("zoomed", view.zoom > 1);
    redraw();
  };
  const zoom = (factor, event) => {
    const frame = box.getBoundingClientRect();
    const before = view.zoom;
    view.zoom = Math.max(1, Math.min(MOST_ZOOM, before * factor));
    const shift = event ? 1 / before - 1 / view.zoom : 0;
    move(
      shift && shift * ((event.clientX - frame.left) / frame.width - 0.5),
      shift && shift * ((event.clientY - frame.top) / frame.height - 0.5),
    );
  };
  box.addEventListener("dblclick", (event) => zoom(2, event));
  box.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      zoom(event.deltaY < 0 ? 1.25 : 0.8, event);
    },
    { passive: false },
  );
  let held = null;
  box.addEventListener("pointerdown", (event) => {
    held = view.zoom > 1 ? event : null;
  });
  box.addEventListener("pointermove", (event) => {
    if (!held || event.buttons === 0) return;
    const [dx, dy] = [held.clientX - event.clientX, held.clientY - event.clientY];
    if (Math.hypot(dx, dy) < 4) return; // a click
    box.setPointerCapture(event.pointerId);
    held = event;
    move(dx / box.clientWidth / view.zoom, dy / box.clientHeight / view.zoom);
  });
  const button = (text, label, factor) =>
    html(
      "button",
      { type: "button", class: "key", "aria-label": label, click: () => zoom(factor) },
      text,
    );
  return html(
    "span",
    {},
    button("+", "Zoom in", 2),
    button("−", "Zoom out", 0.5),
    button("All", "Show the whole map", 0),
  );
}
