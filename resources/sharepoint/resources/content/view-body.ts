import { canonicalXml } from '../../model/xml.js';
import {
  attribute,
  childElement,
  childElements,
  remembering,
  serializeXml,
  tryParseXml,
} from '../../../../src/kit-internal.js';
import { RevdscError, caseless, ordered, uint32, z, type Desired, type State } from '../../../../src/kit.js';
import { toolbarType, viewBodySchema, type ViewBody } from '../../model/index.js';
import { mapping, optionalFlag, xmlText } from '../../model/mapping.js';

/** The properties that a view and a list view web part's copy of one share. */
export const viewBodyShape = {
  Fields: ordered(z.array(caseless())).optional().describe('The internal names of its columns, in order.'),
  Query: xmlText().optional().describe('The CAML that filters and sorts it, without GroupBy.'),
  GroupBy: ordered(z.array(caseless())).optional().describe('The columns that it groups by, which may be hidden.'),
  GroupDescending: z.array(caseless()).optional().describe('Those of GroupBy that are sorted downwards.'),
  Collapse: optionalFlag('Whether the groups start collapsed.'),
  GroupLimit: uint32().optional().describe('How many groups a page shows.'),
  RowLimit: uint32().optional().describe('How many items a page shows.'),
  Paged: optionalFlag('Whether there are further pages.'),
  ViewScope: viewBodySchema.shape.scope.describe('Whether it looks into folders.'),
  Toolbar: toolbarType.optional().describe('The kind of toolbar.'),
  ToolbarXml: xmlText().optional().describe('The CAML of a Freeform toolbar.'),
};
type Shape = z.infer<z.ZodObject<typeof viewBodyShape>>;

const plain = mapping<ViewBody>({
  Fields: 'fields',
  Query: 'query',
  GroupBy: 'groupBy',
  GroupDescending: 'groupDescending',
  Collapse: 'collapse',
  GroupLimit: 'groupLimit',
  RowLimit: 'rowLimit',
  Paged: 'paged',
  ViewScope: 'scope',
  Toolbar: 'toolbar',
  ToolbarXml: 'toolbarXml',
});

const splitQuery = remembering((query): ViewBody | undefined => {
  const root = tryParseXml(`<Query>${query}</Query>`);
  const group = childElement(root, 'GroupBy');
  if (!group) return undefined;
  const refs = childElements(group, 'FieldRef');
  const nameOf = (ref: (typeof refs)[number]): string => attribute(ref, 'Name') ?? attribute(ref, 'ID') ?? '';
  const descending = refs.filter((ref) => attribute(ref, 'Ascending')?.toLowerCase() === 'false').map(nameOf);
  const [collapse, limit] = [attribute(group, 'Collapse'), attribute(group, 'GroupLimit')];
  const rest = childElements(root).filter((element) => element !== group);
  return {
    query: rest.map((element) => serializeXml(element)).join(''),
    groupBy: refs.map(nameOf),
    ...(descending.length > 0 && { groupDescending: descending }),
    ...(collapse && { collapse: collapse.toLowerCase() === 'true' }),
    ...(/^\d+$/.test(limit ?? '') && { groupLimit: Number(limit) }),
  };
});

export const groupingIn = (query: string | null | undefined): ViewBody | undefined =>
  query?.includes('GroupBy') ? splitQuery(query) : undefined;

export function readViewBody(view: ViewBody): State<Shape> {
  const grouping = groupingIn(view.query);
  const state = plain.read(grouping ? { ...view, ...grouping } : view) as State<Shape>;
  // Where the query is known, so is that it does not group.
  return view.query === undefined ? state : { ...state, GroupBy: state.GroupBy ?? [] };
}

export function checkViewBody({ Query }: Desired<Shape>): void {
  if (groupingIn(Query)) throw new RevdscError('Query has a GroupBy; give that as GroupBy, Collapse and GroupLimit');
}

export function writeViewBody(view: ViewBody, desired: Desired<Shape>): void {
  checkViewBody(desired);
  const current = readViewBody(view);
  const changes = Object.keys(viewBodyShape).some((name) => {
    const wanted = desired[name as keyof Shape];
    return wanted !== undefined && JSON.stringify(wanted) !== JSON.stringify(current[name as keyof Shape] ?? null);
  });
  if (!changes) return;
  Object.assign(view, structuredClone(groupingIn(view.query)));
  if (desired.Toolbar && desired.Toolbar !== view.toolbar && desired.Toolbar !== 'Freeform') delete view.toolbarXml;
  plain.write(view, desired);
}

/** What a list view web part takes from the view that it is made from. */
export function copyOfView(view: ViewBody): ViewBody {
  return structuredClone(plain.make(plain.read(view)));
}

/** Names what differs between a view and a copy of it. The toolbar is the web part's own, so it does not count. */
export function viewDifferences(a: ViewBody, b: ViewBody): string[] {
  const prints = (view: ViewBody): Record<string, unknown> => {
    const { Fields, Query, GroupBy, GroupDescending, Collapse, RowLimit, Paged, ViewScope } = readViewBody(view);
    const names = (list: string[] | null | undefined): string => (list ?? []).join().toLowerCase();
    return {
      columns: names(Fields),
      'filter or sort order': canonicalXml(Query ?? ''),
      grouping: `${names(GroupBy)} ${names(GroupDescending)} ${!!Collapse}`,
      paging: `${RowLimit} ${!!Paged}`,
      scope: ViewScope ?? 'Default',
    };
  };
  const other = prints(b);
  return Object.entries(prints(a)).flatMap(([part, print]) => (print === other[part] ? [] : part));
}
