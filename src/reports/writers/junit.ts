import { counted } from '../show.js';
import { entryName, total, type Group, type Notice, type View } from '../view.js';
import { entryLines, paletteOf } from './text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character]!);

function testCase(suite: string, name: string, outcome = ''): string {
  const start = `    <testcase classname="${escape(suite)}" name="${escape(name)}"`;
  return outcome ? `${start}>\n      ${outcome}\n    </testcase>\n` : `${start}/>\n`;
}

const failure = (type: string, message: string, text: string): string =>
  `<failure type="${escape(type)}" message="${escape(message)}">${escape(text)}</failure>`;

interface Suite {
  name: string;
  tests: number;
  failures: number;
  skipped: number;
  cases: Iterable<string>;
}

/** All unchanged instances together make one passing test, because thousands of tests would swamp a build server. */
function groupSuite(group: Group, view: View): Suite {
  const plain = paletteOf(false);
  function* cases(): Iterable<string> {
    for (const entry of group.entries()) {
      const { kind, remark, details, folded } = entry;
      const about =
        view.columns.length === 0 ? details[0]?.remark : folded ? remark : details.map(({ label }) => label).join(', ');
      const message = [kind.label, about].filter(Boolean).join(': ');
      yield testCase(
        group.name,
        entryName(entry) || group.name,
        failure(kind.label, message, entryLines(entry, view.columns, plain).join('\n')),
      );
    }
    if (group.same > 0)
      yield testCase(
        group.name,
        'other instances',
        `<system-out>${counted(group.same, 'instance')} the same</system-out>`,
      );
  }
  const failures = total(group.counts);
  return { name: group.name, tests: failures + Math.min(group.same, 1), failures, skipped: 0, cases: cases() };
}

function noticeSuite(notices: Notice[]): Suite {
  const failures = notices.filter(({ fails }) => fails).length;
  const cases = notices.map(({ type = 'revdsc', text, fails }) =>
    testCase(type, text, fails ? failure('not collected', text, '') : `<skipped message="${escape(text)}"/>`),
  );
  return { name: 'Not compared', tests: notices.length, failures, skipped: notices.length - failures, cases };
}

export function* writeJunit(view: View): Iterable<string> {
  const suites = view.groups.map((group) => groupSuite(group, view));
  const notices = view.notices.filter(({ hint }) => !hint);
  if (notices.length > 0) suites.push(noticeSuite(notices));
  // Build servers take a file without tests for a fault.
  if (suites.length === 0)
    suites.push({ name: 'revdsc', tests: 1, failures: 0, skipped: 0, cases: [testCase('revdsc', view.verdict)] });
  const sum = (field: 'tests' | 'failures'): number => total(suites.map((suite) => suite[field]));
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites name="${escape(view.title)}" tests="${sum('tests')}" failures="${sum('failures')}" errors="0">\n`;
  for (const { name, tests, failures, skipped, cases } of suites) {
    yield `  <testsuite name="${escape(name)}" tests="${tests}" failures="${failures}" errors="0" skipped="${skipped}">\n`;
    yield* cases;
    yield '  </testsuite>\n';
  }
  yield '</testsuites>\n';
}
