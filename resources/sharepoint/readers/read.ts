// Each of SharePoint's files becomes a dump that holds only what the file says.
import { basename } from 'node:path';
import { declaredContent } from '../resources/features/declared-content.js';
import { farmOfContent, type Farm, type FeatureDefinition, type Web } from '../model/index.js';
import {
  Input,
  inputOf,
  openCabinet,
  readXml,
  sha256Of,
  type Element,
  type ReadContext,
  type Reading,
} from '../../../src/kit-internal.js';
import { RevdscError } from '../../../src/kit.js';
import { FeatureFolder } from './feature/folder.js';
import { readListSchema } from './feature/lists.js';
import { Project } from './feature/project.js';
import { filesAround, readDefinitions } from './feature/read.js';
import { readSolution } from './feature/solution.js';
import { readFormLink } from './infopath/form.js';
import { readFormTemplate } from './infopath/template.js';
import { Notes } from './notes.js';
import { fileUrlOf, siteUrlOf } from './placement.js';
import { readPnpTemplate } from './pnp/template.js';
import { contentOfFile, remainsOf } from './remains.js';
import { readTargetedTemplates } from './targeted-templates.js';
import { readConnection } from './udcx/read.js';
import { readBindings } from './word/bindings.js';
import { integer, plainPath, required } from './xml-file.js';

function dumpOf(file: string, context: ReadContext, read: (notes: Notes) => Farm): Reading[] {
  const notes = new Notes(file, context.diagnostics);
  const [sharepoint] = notes.each([notes], read);
  notes.finish();
  return [
    {
      dump: {
        file,
        data: { sharepoint },
        locate: (item) => notes.locate(item),
        unmodelled: () => notes.leftovers.data(),
      },
    },
  ];
}

function contentOf(input: Input, context: ReadContext, read: (notes: Notes) => Omit<Web, 'url'>): Reading[] {
  return dumpOf(input.name, context, (notes) => farmOfContent(siteUrlOf(context), read(notes)));
}

/** Features as they are once installed, and the site as it is once they are all active. */
function featuresOf(file: string, context: ReadContext, read: (notes: Notes) => FeatureDefinition[]): Reading[] {
  return dumpOf(file, context, (notes) => {
    const featureDefinitions = read(notes);
    return { featureDefinitions, ...farmOfContent(siteUrlOf(context), declaredContent(featureDefinitions)) };
  });
}

function keepRemains(root: Element, { leftovers }: Notes): Element {
  leftovers.ofDocument(root, () => remainsOf([root]));
  return root;
}

/** A folder may hold files that mean something only when they are named. */
function passOver(input: Input, context: ReadContext, cause: string): Reading[] {
  context.diagnostics.warnOnce(cause, `was passed over: ${cause}`, () => ({ file: input.name }));
  return [];
}

function cabinet(input: Input, context: ReadContext): Reading[] {
  const tree = openCabinet(input.bytes(), input.name);
  if (tree.find('manifest.xsf')) {
    const url = fileUrlOf(input, context, 'FormServerTemplates');
    return contentOf(input, context, ({ leftovers }) => {
      const template = { url, ...readFormTemplate(input) };
      leftovers.ofItem(template, () =>
        Object.fromEntries(tree.files().map((file) => [`[${file.path}]`, contentOfFile(file)])),
      );
      return { formTemplates: [template] };
    });
  }
  const manifest = tree.find('manifest.xml');
  const root = manifest && readXml(inputOf(manifest, context.diagnostics));
  if (root?.localName !== 'Solution')
    throw new RevdscError('is a cabinet, but neither a solution package (.wsp) nor a form template (.xsn)', {
      file: input.name,
    });
  const solution = input.path && basename(input.path);
  return featuresOf(input.name, context, (notes) =>
    readSolution(root, tree, notes).map((definition) => Object.assign(definition, solution && { solution })),
  );
}

function listSchema(input: Input, root: Element, context: ReadContext): Reading[] {
  if (context.folder !== undefined)
    return passOver(input, context, "in a folder, a list's schema counts only where a manifest names it");
  return contentOf(input, context, (notes) => {
    new FeatureFolder(filesAround(input), notes).resolve(root);
    keepRemains(root, notes);
    const list = { url: plainPath(required(root, 'Url')), templateType: integer(root, 'Type'), declared: true };
    return { lists: [notes.at(root, { ...list, ...readListSchema(root, notes) })] };
  });
}

function featurePart(input: Input, context: ReadContext): Reading[] {
  const root = readXml(input);
  if (root.localName === 'List') return listSchema(input, root, context);
  return featuresOf(input.name, context, (notes) => readDefinitions(input, root, notes));
}

function form(input: Input, context: ReadContext): Reading[] {
  const root = readXml(input);
  const url = fileUrlOf(input, context, 'Forms');
  return contentOf(input, context, (notes) => ({ forms: [notes.at(root, { url, ...readFormLink(input) })] }));
}

function word(input: Input, context: ReadContext): Reading[] {
  const bindings = readBindings(input);
  if (context.folder !== undefined && bindings.length === 0 && !/\.dot[xm]$/i.test(input.name))
    return passOver(input, context, 'it is a Word document that is bound to no column');
  const url = fileUrlOf(input, context, 'Templates');
  return contentOf(input, context, () => ({ templateFiles: [{ url, sha256: sha256Of(input.bytes()), bindings }] }));
}

function connection(input: Input, context: ReadContext): Reading[] {
  const url = fileUrlOf(input, context, 'Data Connections');
  return contentOf(input, context, (notes) => {
    const root = readXml(input);
    const read = readConnection(root, url, notes);
    notes.leftovers.ofItem(read, () => remainsOf([root]));
    return { dataConnections: [read] };
  });
}

function pnpTemplate(input: Input, context: ReadContext): Reading[] {
  return dumpOf(input.name, context, (notes) =>
    readPnpTemplate(keepRemains(readXml(input), notes), siteUrlOf(context), notes),
  );
}

function targetedTemplates(input: Input, context: ReadContext): Reading[] {
  return dumpOf(input.name, context, (notes) => ({
    targetedTemplates: readTargetedTemplates(keepRemains(readXml(input), notes), notes),
  }));
}

export const FILE_READERS = { cabinet, featurePart, form, word, connection, pnpTemplate, targetedTemplates };

export function readProjectFolder(folder: string, context: ReadContext): Reading[] {
  return featuresOf(folder, context, (notes) => new Project(folder, notes).features());
}

export function readFeatureFiles(folder: string, paths: string[], context: ReadContext): Reading[] {
  const inputs = paths.map((path) => Input.ofFile(path, context.diagnostics));
  return featuresOf(folder, context, (notes) =>
    notes.each(inputs, (input) => readDefinitions(input, readXml(input, notes.budget), notes)).flat(),
  );
}
