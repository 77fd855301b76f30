// The selected loop: its verdict, bounds, proof and control flow.

const code = (text) => element("code", {}, text);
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

function proofSections({ ranking, recurrent, proof }) {
  const pathRow = ({ constraints, ranked_by: component }, index) => {
    const falls = component && ranking?.dimension > 1 && `lowers no. ${component}`;
    return tableRow(`Path ${index + 1}`, code(constraints.join(", ") || "no constraint"), falls || "");
  };
  const rows = [
    ranking && tableRow("Ranking function", code(`⟨${ranking.components.join(", ")}⟩`), ranking.class.toUpperCase()),
    recurrent && tableRow("Goes on while", code(recurrent), ""),
    proof?.invariants.length > 0 && tableRow("Invariants", code(proof.invariants.join(", ")), ""),
    ...(proof?.paths.map(pathRow) ?? []),
  ].filter(Boolean);
  const steps = proof?.steps.map((step) => element("li", {}, prose(step))) ?? [];
  return [
    rows.length > 0 && section(ranking || recurrent ? "Proof" : "What is known", element("table", {}, rows)),
    steps.length > 0 && section("Steps", element("ol", {}, steps)),
  ];
}

function showDetail(loop, showLine) {
  const graph = loop.proof?.graph;
  const detail = byId("detail");
  detail.replaceChildren(element("div", { class: loop.kind },
    element("h2", {}, loop.function),
    element("p", { class: "dim mono" }, `${placeOf(loop)} · ${loop.id}`),
    element("p", { class: "verdict" }, prose(loop.message)),
    loop.gate === "fails" && element("p", { class: "verdict fails" }, "This loop fails the requirement."),
    loop.notes.length > 0 && element("ul", {}, loop.notes.map((note) => element("li", {}, prose(note)))),
    boundsTable(loop),
    proofSections(loop),
    graph?.nodes.length > 0 && section("Control flow", drawGraph(graph, showLine))));
  detail.scrollTop = 0;
}
