// The sections outside pools and sites. They stand at the top of the file, or in a <location> for a site or a path in it.
import { childElements, where, type Element } from '../../../src/kit-internal.js';
import { addTo, type ReaderContext } from '../../../src/kit.js';
import { Settings, attributeOf, dataOf, hasSettings } from './elements.js';
import { AUTHENTICATION, SSL_FLAGS, type Kind } from './schema.js';
import { NO_RESOURCE, type Row, type Tables } from './tables.js';
import type { Parsed } from './values.js';

/** These elements only hold sections. */
const GROUP =
  /^system\.[\w.]+$|^system\.(webServer|ftpServer)\/(security|security\/authentication|tracing|rewrite|webdav)$/;
/** The keys with which this server encrypts its passwords belong to it alone. */
const OWN_KEYS = 'configProtectedData';
const ACCESS = 'system.webServer/security/access';
const SERVER = '';

const authenticationSection = (name: string): string =>
  `system.webServer/security/authentication/${name.toLowerCase()}Authentication`;

interface Section {
  name: string;
  /** As the file spells it, and empty for the server. */
  location: string;
  element: Element;
  /** The attribute that some instance states. */
  stated?: string;
}

const folded = (location: string): string => location.replace(/^\.$|^\/+|\/+$/g, '').toLowerCase();

export class Sections {
  readonly #byPlace = new Map<string, Section[]>();
  readonly #locations: Element[];

  constructor(root: Element) {
    this.#locations = childElements(root, 'location');
    for (const element of childElements(root)) {
      if (element.localName !== 'location') this.#gather(element, '', SERVER);
      else for (const inner of childElements(element)) this.#gather(inner, '', element.getAttribute('path') ?? SERVER);
    }
  }

  #gather(element: Element, prefix: string, location: string): void {
    const name = prefix + element.nodeName;
    if (GROUP.test(name) && element.attributes.length === 0)
      for (const inner of childElements(element)) this.#gather(inner, `${name}/`, location);
    else if (name !== OWN_KEYS) addTo(this.#byPlace, `${folded(location)}\n${name}`, { name, location, element });
  }

  /** The server's section of this name, for a caller that accounts for all of it. */
  take(name: string): Element[] {
    const sections = this.#byPlace.get(`${SERVER}\n${name}`) ?? [];
    this.#byPlace.delete(`${SERVER}\n${name}`);
    return sections.map(({ element }) => element);
  }

  peek(name: string): Element | undefined {
    return this.#byPlace.get(`${SERVER}\n${name}`)?.[0]?.element;
  }

  #at(location: string, name: string): Section[] {
    return this.#byPlace.get(`${location}\n${name}`) ?? [];
  }

  /** What a site or application inherits, from the server through each folder above it. */
  #effective(location: string, name: string, attribute: string, kind: Kind): Parsed | undefined {
    const steps = folded(location).split('/');
    const chain = [SERVER, ...steps.map((_, at) => steps.slice(0, at + 1).join('/'))];
    for (const section of this.#at(chain.at(-1)!, name)) section.stated = attribute;
    return chain
      .flatMap((one) => this.#at(one, name))
      .map(({ element }) => attributeOf(element, attribute, kind))
      .findLast((value) => value !== undefined);
  }

  authentication(location: string): Row {
    return Object.fromEntries(
      Object.keys(AUTHENTICATION).map((name) => {
        const section = authenticationSection(name);
        // Each site's block states what it inherits from the server.
        for (const one of this.#at(SERVER, section)) one.stated = 'enabled';
        return [name, this.#effective(location, section, 'enabled', 'flag') ?? name === 'Anonymous'];
      }),
    );
  }

  sslFlags(location: string): string[] {
    return (this.#effective(location, ACCESS, 'sslFlags', SSL_FLAGS) as string[] | undefined) ?? [];
  }

  #leaveSection({ name, location, element, stated }: Section, tables: Tables): void {
    const isServer = folded(location) === SERVER;
    const [type, key] = isServer ? ['section', name] : ['location', location];
    const known = Object.entries(AUTHENTICATION).find(([one]) => authenticationSection(one) === name);
    if (known || name === ACCESS) {
      const settings = new Settings([element]);
      if (stated) settings.text(stated);
      // Below the server, a default may undo what is inherited, and so is a setting.
      if (isServer)
        settings.properties(
          known
            ? { ...known[1], enabled: { kind: 'flag', default: String(known[0] === 'Anonymous') } }
            : { sslFlags: { kind: SSL_FLAGS, default: 'None' } },
        );
      tables.leave(type, key, settings, isServer ? '' : `${name}.`);
    } else if (hasSettings(element)) {
      const setting = { type, key, ...(!isServer && { property: name }), value: dataOf(element), reason: NO_RESOURCE };
      tables.context.byHand(setting, where(element));
    }
  }

  /** Reports all that was not taken. */
  leaveRest(tables: Tables): void {
    for (const section of [...this.#byPlace.values()].flat()) this.#leaveSection(section, tables);
    for (const location of this.#locations) leaveLocks(location, tables.context);
  }
}

/** An attribute such as `overrideMode` says whether a web.config may change the sections in this `<location>`. */
function leaveLocks(location: Element, context: ReaderContext): void {
  const key = location.getAttribute('path') || '.';
  const sections = childElements(location).flatMap((group) => childElements(group).map(({ nodeName }) => nodeName));
  for (const { name, value } of [...location.attributes].filter((one) => one.name !== 'path'))
    context.byHand(
      { type: 'location', key, property: name, value: { value, sections }, reason: NO_RESOURCE },
      where(location),
    );
}
