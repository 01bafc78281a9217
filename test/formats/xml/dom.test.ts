import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  MAX_XML_DEPTH,
  attribute,
  canonicalXmlWithout,
  escapeXml,
  parseXml,
  serializeXml,
} from '../../../src/formats/xml/dom.js';
import { describeWith } from '../../support/needs.js';

const failure = (text: string) => {
  try {
    parseXml(text, 'a.xml');
  } catch (error) {
    return (error as Error).message;
  }
  return undefined;
};

describe('parseXml', () => {
  it('refuses a DOCTYPE, also behind comments, but not the word in text', () => {
    expect(failure('<?xml version="1.0"?>\n<!-- x --><!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>')).toMatch(/DOCTYPE/);
    expect(parseXml('<a><![CDATA[<!DOCTYPE html>]]></a>').textContent).toBe('<!DOCTYPE html>');
  });

  it('names the line and never quotes the text', () => {
    const message = failure('<a>\n<b pw=MARKER>\n</MARKER></a>');
    expect(message).toMatch(/^a\.xml:2:\d+: is not well-formed/);
    expect(message).not.toContain('MARKER');
  });

  it('refuses what is nested too deep', () => {
    const nest = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    expect(failure(nest(MAX_XML_DEPTH))).toBeUndefined();
    expect(failure(nest(MAX_XML_DEPTH + 1))).toMatch(/nested more than 256/);
  });

  it('reads back any text that escapeXml wrote', () => {
    const texts = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n]aé\u0085\u2028\ufffd😀') });
    fc.assert(
      fc.property(texts, (text) => {
        const root = parseXml(`<a b="${escapeXml(text)}">${escapeXml(text)}</a>`);
        expect([attribute(root, 'B'), root.textContent]).toEqual([text, text]);
      }),
    );
  });

  it('writes a node without its comments on request', () => {
    expect(serializeXml(parseXml('<a x="1"><!-- no --><b/></a>'), { comments: false })).toBe('<a x="1"><b/></a>');
  });
});

describeWith(['xmllint'], 'parseXml beside xmllint', () => {
  it.each([
    ...['', 'text', '<a>', '<a></b>', '<a/><b/>', '<a b=1/>', '<a b="1" b="2"/>', '<a>&nope;</a>', '<a/>x'],
    ...['<a><!-- -- --></a>', '<a b="<"/>', '<a/>', '<a xmlns:p="u"><p:b/></a>', '<?pi x?><a>&#233;</a>'],
  ])('agrees on %j', (text) => {
    let wellFormed = true;
    try {
      execFileSync('xmllint', ['--noout', '-'], { input: text, stdio: 'pipe' });
    } catch {
      wellFormed = false;
    }
    expect(failure(text) === undefined).toBe(wellFormed);
  });
});

describe('canonicalXmlWithout', () => {
  const canonical = canonicalXmlWithout('LastModified');

  it.each([
    ['<p:a xmlns:p="u" x="1" y="2"/>', "<?xml version='1.0'?>\n<a xmlns='u' y='2' x='1'>\n  <!-- c -->\n</a>"],
    ['<a LastModified="1"><b>x&lt;</b></a>', '<a LastModified="2"> <b><![CDATA[x<]]></b> </a>'],
    ['<Where/><OrderBy/>', '<Where></Where>\n<OrderBy />'],
  ])('takes %s for %s', (a, b) => expect(canonical(a)).toBe(canonical(b)));

  it.each([
    ['<a xmlns="u"/>', '<a xmlns="v"/>'],
    ['<a><b/><c/></a>', '<a><c/><b/></a>'],
    ['<a>x</a>', '<a>x </a>'],
    ['<a><b> </b></a>', '<a><b>\u00a0</b></a>'],
    ['<a><b LastModified="1"/></a>', '<a><b LastModified="2"/></a>'],
    ['<a', '<b'],
  ])('tells %s from %s', (a, b) => expect(canonical(a)).not.toBe(canonical(b)));
});
