import type { TargetedTemplate } from '../resources/templates/model.js';
import { childElements, where, type Element } from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import type { Notes } from './notes.js';
import { attribute, given, required } from './xml-file.js';

function requiredChild(parent: Element, name: string): Element {
  const [child, second] = childElements(parent, name);
  if (child && !second) return child;
  throw new RevdscError(`${parent.localName} has ${child ? 'more than one' : 'no'} ${name}`, where(parent));
}

/** Reads a DocumentTemplates element. */
export function readTargetedTemplates(root: Element, notes: Notes): TargetedTemplate[] {
  const shared = { prefix: attribute(root, 'Prefix') ?? '', parentContentType: required(root, 'ParentContentType') };
  notes.passOverOthers(root, ['DocumentTemplate']);
  return notes.each(childElements(root, 'DocumentTemplate'), (element) => {
    notes.passOverOthers(element, ['ContentType', 'Template']);
    const contentType = requiredChild(element, 'ContentType');
    return notes.at(element, {
      ...shared,
      target: given(element, 'Target'),
      name: required(contentType, 'Name'),
      group: attribute(contentType, 'Group'),
      description: attribute(contentType, 'Description'),
      location: required(requiredChild(element, 'Template'), 'Location'),
    });
  });
}
