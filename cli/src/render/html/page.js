// The summary, and the table that selects a loop. `#N` in the address selects loop N.

const data = JSON.parse(byId("data").textContent);
const KINDS = { bounded: "bounded", terminates: "terminate", unknown: "unknown", nonterminating: "nonterminating" };
const loops = data.loops;
for (const [index, loop] of loops.entries()) {
  const isBounded = loop.verdict === "terminates" && loop.entry && !loop.entry.typeLimit;
  loop.index = index;
  loop.kind = isBounded ? "bounded" : loop.verdict;
  loop.total = isBounded ? (loop.perCall?.typeLimit === false ? loop.perCall : loop.entry) : null;
  loop.order = loop.total?.order ?? "";
  loop.result = loop.verdict === "terminates" ? (loop.entry?.expr ?? loop.message.replace(/^terminates,? ?/, "")) : (loop.reason ?? "");
  loop.text = [placeOf(loop), loop.function, loop.message, ...loop.notes].join("\n").toLowerCase();
}

const compareText = new Intl.Collator("en", { numeric: true }).compare;
const severity = (loop) => -Object.keys(KINDS).indexOf(loop.kind);
const growth = (loop) => (loop.total ? (loop.total.degree ?? 1000) : 1001);
const COLUMNS = [
  ["Place", (a, b) => compareText(a.file, b.file) || a.line - b.line],
  ["Function", (a, b) => compareText(a.function, b.function)],
  ["Verdict", (a, b) => severity(a) - severity(b)],
  ["Bound or reason", (a, b) => compareText(a.result, b.result)],
  ["Growth", (a, b) => growth(a) - growth(b) || compareText(a.order, b.order)],
];

const FILTERS = [
  ["all", loops.length === 1 ? "loop" : "loops", () => true],
  ...Object.entries(KINDS).map(([kind, label]) =>
    [kind, kind === "terminates" ? "terminate, no bound" : label, (loop) => loop.kind === kind]),
  ["parallel", "parallel", (loop) => loop.parallel === "yes"],
  ["fails", "fail the gate", (loop) => loop.gate === "fails"],
];

const view = { filter: FILTERS[0], column: 0, direction: 1, shown: [], selected: null };
const sourceView = new SourceView(data.sources, loops, select);
const table = new LongList(byId("table"), 30, (index) => drawRow(view.shown[index]));

function drawRow(loop) {
  const isProven = loop.verdict === "terminates";
  return element("div", { class: "row", role: "option", "aria-selected": loop === view.selected, click: () => select(loop) },
    element("span", { class: "mono", title: placeOf(loop) }, placeOf(loop, loop.file.split("/").at(-1))),
    element("span", { title: loop.function }, loop.function),
    element("span", { class: `badge ${loop.kind}` }, loop.kind),
    element("span", { class: isProven ? "mono" : "dim", title: loop.message }, isProven ? loop.result : prose(loop.result)),
    element("span", { class: "mono" }, loop.order));
}

function select(loop) {
  view.selected = loop;
  const position = view.shown.indexOf(loop);
  if (position >= 0) table.reveal(position, position, 0);
  else table.draw();
  sourceView.show(loop);
  showDetail(loop, sourceView);
  history.replaceState(null, "", `#${loop.index}`);
}

function refresh() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const cause = byId("cause").value;
  const [, compare] = COLUMNS[view.column];
  view.shown = loops
    .filter((loop) => view.filter[2](loop) && (!cause || loop.cause === cause) && words.every((word) => loop.text.includes(word)))
    .sort((a, b) => view.direction * compare(a, b) || a.index - b.index);
  byId("count").textContent = counted(view.shown.length, "loop");
  for (const button of byId("kinds").children) button.setAttribute("aria-pressed", button.value === view.filter[0]);
  COLUMNS.forEach(([title], index) => {
    const arrow = index !== view.column ? "" : view.direction > 0 ? " ▲" : " ▼";
    byId("columns").children[index].textContent = title + arrow;
  });
  byId("table").scrollTop = 0;
  table.reset(view.shown.length, loops.length ? "No loop matches." : "There are no loops.");
}

function drawSummary() {
  const subject = data.units.length === 1 ? data.units[0] : counted(data.units.length, "file");
  document.title = `looprank: ${subject}`;
  byId("subject").textContent = `${subject} · version ${data.version}`;
  for (const filter of FILTERS) {
    const [name, label, test] = filter;
    const count = loops.filter(test).length;
    if (count === 0 && name !== "all") continue;
    const click = () => {
      view.filter = view.filter === filter ? FILTERS[0] : filter;
      refresh();
    };
    byId("kinds").append(element("button", { class: name, value: name, click }, element("b", {}, count.toLocaleString("en")), label));
    if (name in KINDS) byId("bar").append(element("div", { class: name, style: `flex: ${count}` }));
  }
  const errors = byId("errors");
  errors.hidden = data.errors.length === 0;
  errors.firstChild.textContent = `${counted(data.errors.length, "file")} not analysed`;
  for (const [path, error] of data.errors) errors.append(element("pre", {}, `${path}: ${error}`));
}

function drawControls() {
  const causes = new Map();
  for (const { cause } of loops) if (cause) causes.set(cause, (causes.get(cause) ?? 0) + 1);
  const options = [...causes].sort((a, b) => b[1] - a[1]).map(([value, count]) => element("option", { value }, `${value} (${count})`));
  fill(byId("cause"), { change: refresh }, [element("option", { value: "" }, "Any cause"), options]).hidden = causes.size === 0;
  byId("search").addEventListener("input", refresh);
  COLUMNS.forEach((_, index) => {
    const click = () => {
      Object.assign(view, { column: index, direction: index === view.column ? -view.direction : 1 });
      refresh();
    };
    byId("columns").append(element("button", { click }));
  });
  byId("table").addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next = step && view.shown[view.shown.indexOf(view.selected) + step];
    if (!next) return;
    event.preventDefault();
    select(next);
  });
}

function selectFromAddress() {
  const loop = loops[Number.parseInt(location.hash.slice(1), 10)] ?? view.shown[0];
  if (loop) select(loop);
}

drawSummary();
drawControls();
refresh();
selectFromAddress();
addEventListener("hashchange", selectFromAddress);
