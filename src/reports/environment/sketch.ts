import type { Instance } from '../../model/configuration.js';
import { keyText } from '../../model/canonical.js';
import { own } from '../../model/values.js';
import type { Box, Diagram } from './diagram.js';

/** A property as a label; empty if there is none. */
export function labelOf(instance: Instance | undefined, property: string): string {
  return keyText(instance && own(instance.properties, property));
}

/** A diagram that is being drawn. */
export class Sketch implements Diagram {
  readonly arrows: [Box, Box][] = [];
  readonly #boxes = new Map<string, Box>();

  get boxes(): Box[] {
    return [...this.#boxes.values()];
  }

  /** Adds a box, unless there is one of that kind and `id`. */
  box(box: Box, id = box.name): Box {
    const key = `${box.kind}\0${id.toLowerCase()}`;
    if (!this.#boxes.has(key)) this.#boxes.set(key, box);
    return this.#boxes.get(key)!;
  }

  link(from: Box | undefined, to: Box | undefined): void {
    if (from && to) this.arrows.push([from, to]);
  }
}
