// A loop's control flow, in layers from the header down.
//
// A depth-first search finds the edges that go back. Without them the graph is acyclic, and a
// node's layer is its longest distance from the header. An edge that skips layers gets a waypoint
// in each, so that it passes beside the nodes; each layer is ordered by its predecessors' mean
// position. Back edges run up the left side.

const GRAPH = { width: 176, height: 24, gapX: 14, gapY: 30, waypoint: 6, margin: 34, maxNodes: 150, maxLabel: 24 };

function layOut({ nodes, edges }) {
  const successors = nodes.map(() => []);
  for (const [from, to] of edges) successors[from].push(to);
  const finished = [];
  const seen = new Set();
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    successors[node].forEach(visit);
    finished.push(node);
  };
  nodes.forEach((_, node) => visit(node));
  const order = finished.reverse();
  const goesBack = (from, to) => order.indexOf(to) <= order.indexOf(from);

  const boxes = nodes.map(() => ({ layer: 0, width: GRAPH.width, above: [] }));
  for (const from of order) {
    for (const to of successors[from].filter((to) => !goesBack(from, to))) {
      boxes[to].layer = Math.max(boxes[to].layer, boxes[from].layer + 1);
    }
  }
  const layers = [];
  const add = (box) => (layers[box.layer] ??= []).push(box);
  // Exits go last, and so to the right, away from the back edges.
  const isExit = (node) => nodes[node].role === "exit";
  boxes.filter((_, node) => !isExit(node)).forEach(add);
  const routes = edges.map(([from, to, label]) => {
    const points = [boxes[from]];
    if (goesBack(from, to)) return { points: [boxes[from], boxes[to]], label, back: true };
    for (let layer = boxes[from].layer + 1; layer < boxes[to].layer; layer++) {
      points.push({ layer, width: GRAPH.waypoint, above: [points.at(-1)] });
      add(points.at(-1));
    }
    boxes[to].above.push(points.at(-1));
    return { points: [...points, boxes[to]], label };
  });
  boxes.filter((_, node) => isExit(node)).forEach(add);

  layers.forEach((layer, depth) => {
    for (const box of layer) box.wish = box.above.reduce((sum, { x }) => sum + x, 0) / (box.above.length || 1);
    layer.sort((a, b) => a.wish - b.wish);
    let edge = -Infinity;
    for (const box of layer) {
      box.x = Math.max(box.wish, edge + box.width / 2);
      box.y = depth * (GRAPH.height + GRAPH.gapY);
      edge = box.x + box.width / 2 + GRAPH.gapX;
    }
    const drift = layer.reduce((sum, box) => sum + box.x - box.wish, 0) / layer.length;
    for (const box of layer) box.x -= drift;
  });
  const all = layers.flat();
  const left = Math.min(...all.map((box) => box.x - box.width / 2));
  const right = Math.max(...all.map((box) => box.x + box.width / 2));
  return { boxes, routes, left, right, bottom: layers.length * (GRAPH.height + GRAPH.gapY) };
}

function forwardPath(points) {
  let [x, y] = [points[0].x, points[0].y + GRAPH.height];
  let path = `M${x},${y}`;
  for (const point of points.slice(1)) {
    const middle = (y + point.y) / 2;
    path += `C${x},${middle} ${point.x},${middle} ${point.x},${point.y}`;
    [x, y] = [point.x, point.y + GRAPH.height];
    if (point !== points.at(-1)) path += `V${y}`;
  }
  return path;
}

function backPath([from, to], side) {
  const [x, below, level] = [from.x - from.width / 4, from.y + GRAPH.height + 10, to.y + GRAPH.height / 2];
  return `M${x},${below - 10}v4q0,6 -6,6H${side + 6}q-6,0 -6,-6V${level + 6}q0,-6 6,-6H${to.x - to.width / 2}`;
}

const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function edgeLabel({ points: [from, next], label, back }) {
  const x = back ? from.x - from.width / 2 : (from.x + next.x) / 2;
  const y = from.y + GRAPH.height + (back ? 18 : GRAPH.gapY / 2);
  return shape("text", { class: "label", x, y }, shortened(label, GRAPH.maxLabel), shape("title", {}, label));
}

function drawGraph(graph, sourceView) {
  const { nodes } = graph;
  if (nodes.length > GRAPH.maxNodes) return element("p", { class: "dim" }, `${nodes.length} blocks: too many to draw.`);
  const { boxes, routes, left, right, bottom } = layOut({
    nodes,
    edges: graph.edges.filter(([from, to]) => nodes[from] && nodes[to]),
  });
  const [width, height] = [right - left + 2 * GRAPH.margin, bottom - 4];
  const arrow = shape("marker", { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" },
    shape("path", { d: "M0,0L8,4L0,8z" }));
  const edges = routes.map(({ points, back }) =>
    shape("path", { class: back ? "edge back" : "edge", d: back ? backPath(points, left - 20) : forwardPath(points) }));
  const blocks = nodes.map(({ line, role }, index) => {
    const { x, y } = boxes[index];
    const name = { header: "loop head", inner: "inner loop", exit: "exit" }[role] ?? "block";
    const targets = graph.edges.filter(([from]) => from === index).map(([, to]) => to);
    // A block's line is where it ends, which says something only if it ends in a test.
    const isStraight = role === "body" && targets.length === 1;
    const number = line && !isStraight ? `${line} ` : "";
    const straight = targets[0] === 0 ? "next iteration" : line ? `block at line ${line}` : name;
    const text = isStraight ? straight : sourceView.lines[line - 1]?.trim() || name;
    return shape("g", { class: role, click: () => line && sourceView.reveal(line) },
      shape("title", {}, `${name}: ${number}${text}`),
      shape("rect", { x: x - GRAPH.width / 2, y, width: GRAPH.width, height: GRAPH.height, rx: role === "body" ? 4 : 12 }),
      shape("text", { x, y: y + GRAPH.height / 2 }, shape("tspan", {}, number), shortened(text, GRAPH.maxLabel - number.length)));
  });
  const viewBox = `${left - GRAPH.margin} -2 ${width} ${height}`;
  return element("div", { class: "graph" },
    shape("svg", { width, height, viewBox, style: `min-width: ${0.7 * width}px`, role: "img", "aria-label": "The loop's control flow" },
      arrow, edges, routes.filter(({ label }) => label).map(edgeLabel), blocks));
}
