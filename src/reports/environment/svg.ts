import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import { visible } from '../show.js';
import { template } from '../writers/page.js';
import { linesOf, type Box, type Diagram } from './diagram.js';

const LINE_HEIGHT = 15;
const PADDING = 8;

// Text cannot be measured without its font, so this is a generous average width of a character.
function widthOf({ text, caption }: { text: string; caption: boolean }): number {
  const units = [...text].reduce(
    (sum, letter) => sum + (letter >= '\u2e80' ? 1.8 : /[A-Z]/.test(letter) ? 1.25 : 1),
    0,
  );
  return Math.ceil(units * (caption ? 5.9 : 6.8));
}

/** An SVG path through the points, whose curves are horizontal at each point. */
function pathThrough(points: Point[]): string {
  const rounded = points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
  return rounded
    .map(({ x, y }, at) => {
      const previous = rounded[at - 1];
      return previous ? `C${(previous.x + x) / 2},${previous.y} ${(previous.x + x) / 2},${y} ${x},${y}` : `M${x},${y}`;
    })
    .join(' ');
}

export function svgOf({ boxes, arrows }: Diagram, title: string): string {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 4, ranksep: 40, marginx: 4, marginy: 4 });
  const id = (box: Box): string => `n${boxes.indexOf(box)}`;
  for (const box of boxes) {
    const lines = linesOf(box);
    graph.setNode(id(box), {
      width: Math.max(...lines.map(widthOf)) + 2 * PADDING,
      height: lines.length * LINE_HEIGHT + PADDING,
    });
  }
  for (const [from, to] of arrows) graph.setEdge(id(from), id(to), {});
  layout(graph);

  const placed = (box: Box): Point & NodeLabel => graph.node(id(box)) as Point & NodeLabel;
  const routeOf = (from: Box, to: Box): Point[] => graph.edge(id(from), id(to)).points;
  const levels = arrows.flatMap(([from, to]) => routeOf(from, to).map(({ y }) => y));
  const top = Math.floor(Math.min(0, ...levels.map((y) => y - PADDING)));
  return template('diagram')({
    title,
    width: Math.ceil(graph.graph().width!),
    // The layout's own size does not cover a lane that runs outside all boxes.
    top,
    height: Math.ceil(Math.max(graph.graph().height!, ...levels.map((y) => y + PADDING))) - top,
    paths: arrows.map(([from, to]) => {
      const [start, end] = [placed(from), placed(to)];
      const way = Math.sign(end.x - start.x);
      // An arrow that passes a column keeps to the lane that the layout left for it.
      const lanes = routeOf(from, to).slice(1, -1);
      const ends = [
        { x: start.x + (way * start.width) / 2, y: start.y },
        { x: end.x - (way * end.width) / 2, y: end.y },
      ];
      return pathThrough([ends[0]!, ...(lanes.length > 1 ? lanes : []), ends[1]!]);
    }),
    boxes: boxes.map((box) => {
      const { x, y, width, height } = placed(box);
      const lines = linesOf(box).map((line, at) => ({ ...line, x, y: y - height / 2 + (at + 1) * LINE_HEIGHT }));
      return {
        name: visible(box.name),
        tone: box.tone,
        left: x - width / 2,
        top: y - height / 2,
        width,
        height,
        lines,
      };
    }),
  });
}
