// Building elements. Every string becomes a text node, so a user's text is never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(3)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const note = (...children) => html("p", { class: "soft" }, ...children);

export const section = (id, title, ...children) =>
  html("section", { id }, html("h2", {}, title), ...children);

/** Closed on the screen until it is asked for. It opens for printing. */
export const fold = (title, ...children) =>
  html("details", { class: "fold" }, html("summary", {}, title), ...children);

export const list = (items) =>
  items.length > 0 &&
  html(
    "ul",
    {},
    items.map((item) => html("li", {}, item)),
  );

export const tile = (id, label, value, detail) =>
  html(
    "div",
    {},
    html("span", { class: "soft" }, label),
    html("b", { id }, value),
    html("span", { class: "soft" }, detail),
  );

/** Attributes that let an element be chosen by mouse or keyboard. `mark` highlights it by `key`. */
export function choice(kind, key, choose, classes = "") {
  const keydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose(key);
  };
  return {
    class: `choice ${classes}`,
    [`data-${kind}`]: key,
    tabindex: 0,
    click: () => choose(key),
    keydown,
  };
}

export function mark(kind, key) {
  for (const element of document.querySelectorAll(`[data-${kind}]`)) {
    const isChosen = element.dataset[kind] === String(key);
    element.classList.toggle("chosen", isChosen);
    element.setAttribute("aria-current", isChosen);
  }
}

export function picker(label, options, chosen, choose) {
  const items = options.map((text, i) =>
    html("option", { value: i, selected: i === chosen }, text),
  );
  return html(
    "label",
    {},
    label,
    " ",
    html("select", { change: (event) => choose(Number(event.target.value)) }, items),
  );
}

/** A box whose picture is drawn for the width that it gets, and again when that changes. */
export function responsive(draw, afterDrawing = () => {}) {
  const box = html("div");
  let drawnWidth = 0;
  new ResizeObserver(() => {
    const width = Math.floor(box.clientWidth);
    if (width === 0 || width === drawnWidth) return;
    drawnWidth = width;
    // Drawing changes the box's height, which an observer may not do in its own turn.
    requestAnimationFrame(() => {
      box.replaceChildren(draw(width));
      afterDrawing();
    });
  }).observe(box);
  return box;
}

export function reproduction(data) {
  const seed = data.seed === undefined ? "" : `, seed ${data.seed}`;
  const command = data.settings?.command_line;
  const isTimed = data.settings?.time_limit && !data.settings.iterations;
  return section(
    "reproduce",
    "Reproduce this",
    note(
      `routesim ${data.version}${seed}.`,
      isTimed && " A search with a time limit may find other plans when run again.",
    ),
    command && html("pre", {}, html("code", {}, command)),
  );
}
