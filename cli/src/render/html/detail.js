// The selected loop: its verdict, bounds, proof and control flow.

const MOST_CONSTRAINTS_SHOWN = 24;

const code = (text) => element("code", {}, text);
const conjunction = (constraints) =>
  constraints.map((text, index) => element("code", { class: "constraint" }, index + 1 < constraints.length ? `${text}, ` : text));
const section = (title, content) => [element("h3", {}, title), content];
const tableRow = (name, value, remark) =>
  element("tr", {}, element("td", { class: "dim" }, name), element("td", {}, value), element("td", { class: "dim" }, remark));

function boundsTable(loop) {
  const rows = [["One entry", loop.local], ["Worst entry", loop.perEntry], ["Per call", loop.perCall]]
    .filter(([, bound]) => bound)
    .map(([name, { expr, max, order, typeLimit }]) =>
      tableRow(name, code(max && max !== expr ? `${expr} ≤ ${max}` : expr), typeLimit ? "a type's range" : order));
  return rows.length > 0 && section("Iterations, at most", element("table", {}, rows));
}

function proofTable({ ranking, recurrent, proof }) {
  const pathRow = ({ constraints, ranked_by: component }, index) => {
    const falls = component && ranking?.dimension > 1 && `component ${component}`;
    return tableRow(`Path ${index + 1}`, constraints.length ? conjunction(constraints) : "no constraint", falls || "");
  };
  const rows = [
    ranking && tableRow("Ranking function", code(`⟨${ranking.components.join(", ")}⟩`), ranking.class.toUpperCase()),
    recurrent && tableRow("Goes on while", code(recurrent), ""),
    proof?.invariants.length > 0 && tableRow("Invariants", conjunction(proof.invariants), ""),
  ].filter(Boolean);
  const paths = proof?.paths ?? [];
  const isLong = paths.flatMap(({ constraints }) => constraints).length > MOST_CONSTRAINTS_SHOWN;
  const content = isLong
    ? [element("table", {}, rows),
       element("details", {}, element("summary", {}, counted(paths.length, "path")), element("table", {}, paths.map(pathRow)))]
    : element("table", {}, rows, paths.map(pathRow));
  return rows.length + paths.length > 0 && section(ranking || recurrent ? "Proof" : "What is known", content);
}

const bullets = (tag, sentences) => element(tag, {}, sentences.map((text) => element("li", {}, prose(text))));

function showDetail(loop, sourceView) {
  const { graph, steps } = loop.proof ?? {};
  const detail = byId("detail");
  detail.replaceChildren(element("div", { class: loop.kind },
    element("h2", {}, loop.function),
    element("p", { class: "dim mono" }, `${placeOf(loop)} · ${loop.id}`),
    element("p", { class: "verdict" }, prose(loop.message)),
    loop.gate === "fails" && element("p", { class: "verdict fails" }, "This loop fails the requirement."),
    loop.notes.length > 0 && bullets("ul", loop.notes),
    boundsTable(loop),
    proofTable(loop),
    graph?.nodes.length > 0 && section("Control flow", drawGraph(graph, sourceView)),
    steps?.length > 0 && section("Steps", bullets("ol", steps))));
  detail.scrollTop = 0;
}
