import { figure, visible } from '../show.js';
import { entryHtml, settingHtml } from '../writers/html-entry.js';
import { around, page } from '../writers/page.js';
import type { Contents } from './contents.js';
import { svgOf } from './svg.js';

export function environmentHtml(contents: Contents): Iterable<string> {
  const { title, pictures, servers, types, settings } = contents;
  function* entries(): Iterable<string> {
    for (const { name: group, instances } of types) {
      for (const instance of instances) {
        let rows = '';
        for (const { name, lines } of settings(instance))
          rows += settingHtml(name, lines.length === 1 ? lines[0]! : lines.join('\n'));
        const node = instance.node && visible(instance.node);
        yield entryHtml({ group, key: visible(instance.key), node, folded: true }, rows);
      }
    }
  }
  const context = {
    ...contents,
    pictures: pictures.map((picture) => ({ ...picture, svg: svgOf(picture.diagram, picture.title) })),
    serverColumns: servers[0],
    servers: servers.slice(1),
    groups: types.map(({ name, module, instances }) => ({ name, module, count: figure(instances.length) })),
  };
  return page(title, around('environment', context, entries()));
}
