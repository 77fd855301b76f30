// Building blocks. Strings become text nodes, so input never turns into markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(2)) if (child != null && child !== false) node.append(child);
  return node;
}

const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A sentence of the report, whose `quoted` parts are code. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const placeOf = (loop, file = loop.file) => (loop.line ? `${file}:${loop.line}` : file);

/** A list of equally high rows, of which only those in view exist: SQLite has 260,000 lines. */
class LongList {
  static SPARE_ROWS = 20;

  constructor(scroller, rowHeight, drawRow) {
    Object.assign(this, { scroller, rowHeight, drawRow, length: 0, content: element("div", {}) });
    scroller.append(this.content);
    scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(scroller);
  }

  reset(length, emptyText) {
    Object.assign(this, { length, emptyText });
    this.content.style.paddingTop = "0";
    this.content.style.height = `${length * this.rowHeight}px`;
    this.draw();
  }

  /** Scrolls until the rows from `first` to `last`, or as many as fit, are in view. */
  reveal(first, last, margin) {
    const { scrollTop, clientHeight } = this.scroller;
    const [top, bottom] = [(first - margin) * this.rowHeight, (last + 1 + margin) * this.rowHeight];
    if (top < scrollTop || bottom > scrollTop + clientHeight) {
      this.scroller.scrollTop = margin || top < scrollTop ? top : bottom - clientHeight;
    }
    this.draw();
  }

  draw() {
    const { scrollTop, clientHeight } = this.scroller;
    const first = Math.max(0, Math.floor(scrollTop / this.rowHeight) - LongList.SPARE_ROWS);
    const end = Math.min(this.length, Math.ceil((scrollTop + clientHeight) / this.rowHeight) + LongList.SPARE_ROWS);
    const rows = [];
    for (let index = first; index < end; index++) rows.push(this.drawRow(index));
    if (!this.length) rows.push(element("div", { class: "empty" }, this.emptyText));
    this.content.style.paddingTop = `${first * this.rowHeight}px`;
    this.content.replaceChildren(...rows);
  }
}
