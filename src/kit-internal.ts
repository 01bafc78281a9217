// What the built-in platforms need besides kit.ts. It is not public, and may change in any release.
export { parseMapping, textMapper } from './engine/compare/mapping.js';
export { Session } from './engine/session.js';
export { openCabinet } from './formats/archive/cab.js';
export {
  archiveTree,
  folderTree,
  innerPath,
  sha256Of,
  type FileTree,
  type TreeFile,
} from './formats/archive/file-tree.js';
export { openZip, zipBytes } from './formats/archive/zip.js';
export type { ReadContext, Reading } from './formats/format.js';
export {
  CASELESS,
  DN,
  EXACT,
  GUID,
  KEY,
  OPTION,
  ORDERED,
  SECRET,
  SIGN_IN,
  URL,
  each,
  joinTypes,
  listWithParts,
  nameOf,
  wordsIn,
} from './formats/module/overlay-parts.js';
export { quote, quotedList } from './formats/script/quote.js';
export { columnKey } from './formats/table/columns.js';
export { inEnglish, warnOfMisspelling } from './formats/table/spreadsheets.js';
export { mapRows, textOfCell, type Row } from './formats/table/table.js';
export { XmlBudget } from './formats/xml/budget.js';
export {
  attribute,
  canonicalXmlWithout,
  childElement,
  childElements,
  escapeXml,
  parseXml,
  placeOf,
  remembering,
  serializeXml,
  tryParseXml,
  type Document,
  type Element,
  type Node,
} from './formats/xml/dom.js';
export { declaredCodePage, embeddedIn, expectRoot, inputOf, itemsOf, readXml, where } from './formats/xml/file.js';
export { rootElementOf, type RootElement } from './formats/xml/root-element.js';
export { decodeAs, decodeText, iconv, markedEncoding } from './io/decode.js';
export { fileError } from './io/file-errors.js';
export { sameFile } from './io/file-names.js';
export { Input } from './io/input.js';
export { writeFiles, type OutputFile } from './io/output.js';
export { keyText } from './model/canonical.js';
export { DEPTH_ADVICE, asList, showValue } from './model/coerce.js';
export type { ConcernRules } from './model/concerns.js';
export { Layouts, withField } from './model/compact.js';
export type { Mapping } from './model/comparison.js';
export { isAbsent, type Configuration, type Instance } from './model/configuration.js';
export { DUMP_FORMAT_VERSION, type Environment, type RawDump } from './model/environment.js';
export { globMatcher } from './model/globs.js';
export { testedInDesiredTerms, type Reconcile } from './model/in-desired-terms.js';
export { Diagnostics, didYouMean, formatProblem } from './model/problems.js';
export { givenEmpty, isEmpty, textOf, textsOf, without } from './model/rule-conditions.js';
export type { IdReference, Tenancy } from './model/tenancy.js';
export { isObject, type JsonObject } from './model/values.js';
export type { WindowsModule } from './platform/catalog.js';
export type { CommandLine, CommandRun, CommandTools, DumpChange, SourceFlag } from './platform/command-line.js';
export type { Picture, Pictured, Writer } from './platform/commands.js';
export { condensed, type Box, type Diagram } from './reports/environment/diagram.js';
export { Sketch, labelOf } from './reports/environment/sketch.js';
export type { Collector } from './platform/collector.js';
export { counted } from './reports/show.js';
export type { Naming } from './platform/naming.js';
export { definePlatform, type Platform } from './platform/platform.js';
export type { FolderReader, ReaderParts, Table, TableReader } from './platform/readers.js';
export { parseAccount, type AccountName } from './model/accounts.js';
export { WITHHELD, hasMarker, isMarker } from './model/secrets/index.js';
export { readingOfSchema, unreadOf } from './model/unread.js';
export { parseJson } from './formats/json.js';
export { openConfigurationData, type TextPart } from './formats/script/open-data.js';
