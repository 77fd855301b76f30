// The source, with each loop's verdict in the margin.

const TOKEN = new RegExp([
  /(\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:\*|\s|\/|$).*)/,
  /("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b\d[\w.]*)/,
  /(^\s*#\s*\w+|\b(?:for|while|do|if|else|switch|case|default|break|continue|goto|return|sizeof|static|extern|inline|const|volatile|restrict|typedef|struct|union|enum|void|char|short|int|long|float|double|signed|unsigned)\b)/,
].map((part) => part.source).join("|"), "g");

/** Colours one line by itself, so that showing a line never depends on the file's size. */
function highlight(line) {
  if (line.length > 2000) return [line];
  const parts = [];
  let done = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = match[1] ? "comment" : match[2] ? "literal" : "keyword";
    parts.push(line.slice(done, match.index), element("span", { class: kind }, match[0]));
    done = match.index + match[0].length;
  }
  return [...parts, line.slice(done)];
}

class SourceView {
  constructor(sources, loops, select) {
    Object.assign(this, { sources: new Map(sources), loops, select });
    this.list = new LongList(byId("source"), 20, (index) => this.drawLine(index + 1));
  }

  show(loop) {
    const isNewFile = loop.file !== this.selected?.file;
    this.selected = loop;
    if (isNewFile) {
      this.lines = this.sources.get(loop.file)?.split("\n") ?? [];
      this.loopsOn = new Map();
      for (const other of this.loops.filter(({ file }) => file === loop.file)) {
        this.loopsOn.set(other.line, [...(this.loopsOn.get(other.line) ?? []), other]);
      }
      byId("file").textContent = loop.file;
      this.list.reset(this.lines.length, "The source is not available.");
    }
    this.reveal(loop.line ?? 1, loop.lastLine);
  }

  reveal(line, lastLine) {
    this.list.reveal(line - 1, (lastLine ?? line) - 1, 3);
  }

  drawLine(number) {
    const { line, lastLine, kind } = this.selected;
    const inside = line && line <= number && number <= (lastLine ?? line);
    const badges = (this.loopsOn.get(number) ?? []).map((loop) =>
      element("button", { class: `badge ${loop.kind}`, title: loop.message, click: () => this.select(loop) }, loop.order || loop.verdict));
    return element("div", { class: inside ? `line inside ${kind}` : "line" },
      element("span", { class: "margin" }, badges),
      element("span", { class: "number" }, String(number)),
      element("span", {}, highlight(this.lines[number - 1])));
  }
}
