import { childElement, childElements, where, type Element } from '../../../src/kit-internal.js';
import { memoised } from '../../../src/kit.js';
import { causesByHand, reasonOf } from '../catalog/bindings.js';
import { bindingsOf } from './bindings.js';
import { Settings, attributeOf, dataOf, remaining, required } from './elements.js';
import { AUTO_START, DIRECTORY, LOGGING, PROTOCOLS, SITE, SOURCE_TYPE } from './schema.js';
import type { Sections } from './sections.js';
import { NO_RESOURCE, takeCredential, type Row, type Tables } from './tables.js';

const APPLICATION_DEFAULTS = 'applicationDefaults';
const DIRECTORY_DEFAULTS = 'virtualDirectoryDefaults';
const PROVIDERS = 'system.applicationHost/serviceAutoStartProviders';

/** An application or a directory by its path without the slashes around it, so that the one at `/` has no name. */
function byName(parent: Element, name: string): Map<string, Element> {
  const nameOf = (element: Element): string => required(element, 'path').replace(/^\/+|\/+$/g, '');
  return new Map(remaining(childElements(parent, name), (one) => `/${nameOf(one)}`).map((one) => [nameOf(one), one]));
}

function customFields(settings: Settings): Row[] | undefined {
  const fields = remaining(settings.entries('logFile.customFields'), (entry) => required(entry, 'logFieldName'));
  if (fields.length === 0) return undefined;
  return fields.map((field) => ({
    LogFieldName: required(field, 'logFieldName'),
    SourceName: required(field, 'sourceName'),
    SourceType: attributeOf(field, 'sourceType', SOURCE_TYPE) ?? 'RequestHeader',
  }));
}

class SiteReader {
  /** The .NET type of each provider that starts an application, by its name in lower case. */
  readonly #providers: Map<string, string>;
  readonly #usedProviders = new Set<string>();
  readonly #applicationDefaults = memoised((holder: Element) => childElements(holder, APPLICATION_DEFAULTS));
  readonly #directoryDefaults = memoised((holder: Element) => childElements(holder, DIRECTORY_DEFAULTS));

  constructor(
    private readonly all: Element,
    private readonly sections: Sections,
    private readonly tables: Tables,
  ) {
    const providers = childElements(sections.peek(PROVIDERS), 'add');
    this.#providers = new Map(providers.map((one) => [required(one, 'name').toLowerCase(), required(one, 'type')]));
  }

  read(): void {
    const { all, tables } = this;
    const sites = remaining(childElements(all, 'site'), (site) => required(site, 'name'));
    const defaults = childElement(all, 'siteDefaults');
    // The defaults other than logging show in each site that inherits them.
    if (defaults || sites.length > 0) {
      const settings = new Settings([defaults]);
      const logging = tables.properties('IisLogging', settings, LOGGING);
      tables.add('IisLogging', defaults ?? all, { ...logging, LogCustomFields: customFields(settings) });
    }
    for (const site of sites)
      this.#site(site, new Settings([defaults, site], ['application', APPLICATION_DEFAULTS, DIRECTORY_DEFAULTS]));
    if (this.#usedProviders.size === this.#providers.size && this.#providers.size > 0) this.sections.take(PROVIDERS);
    const rest = new Settings([all], ['site', 'siteDefaults', APPLICATION_DEFAULTS, DIRECTORY_DEFAULTS]);
    tables.leave('section', 'system.applicationHost/sites', rest);
  }

  #applicationSettings(site: Element, application?: Element): Settings {
    const defaults = [this.all, site].flatMap(this.#applicationDefaults);
    const settings = new Settings([...defaults, application], ['virtualDirectory', DIRECTORY_DEFAULTS]);
    settings.text('path');
    return settings;
  }

  #directorySettings(site: Element, application: Element, directory: Element): Settings {
    const defaults = [this.all, site, application].flatMap(this.#directoryDefaults);
    const settings = new Settings([...defaults, directory]);
    settings.text('path');
    settings.properties(DIRECTORY);
    return settings;
  }

  #autoStart(type: string, settings: Settings): Row {
    const name = settings.text('serviceAutoStartProvider') || undefined;
    const ApplicationType = name && this.#providers.get(name.toLowerCase());
    if (ApplicationType) this.#usedProviders.add(name.toLowerCase());
    return { ...this.tables.properties(type, settings, AUTO_START), ServiceAutoStartProvider: name, ApplicationType };
  }

  /** Adds an application's directories, and returns the folder of the one at `/`, which belongs to the owner. */
  #directories(
    site: Element,
    application: Element,
    name: string,
    owner: [type: string, key: string],
  ): string | undefined {
    const Website = required(site, 'name');
    let own: string | undefined;
    for (const [Name, directory] of byName(application, 'virtualDirectory')) {
      const settings = this.#directorySettings(site, application, directory);
      const PhysicalPath = settings.text('physicalPath') ?? '';
      const Credential = takeCredential(settings);
      if (Name !== '') {
        const row = { Website, WebApplication: name, Name, Ensure: 'Present', PhysicalPath, Credential };
        this.tables.add('WebVirtualDirectory', directory, row);
        this.tables.leave('WebVirtualDirectory', [Website, name, Name].join('|'), settings);
        continue;
      }
      own = PhysicalPath;
      this.tables.leave(...owner, settings, 'virtualDirectory.');
      if (Credential) this.#byHand(owner, 'virtualDirectory.userName', Credential.$credential, directory);
    }
    return own;
  }

  #byHand([type, key]: [string, string], property: string | undefined, value: unknown, element: Element): void {
    this.tables.context.byHand({ type, key, property, value, reason: NO_RESOURCE }, where(element));
  }

  /** What a site has of the application at its root. */
  #root(site: Element, application: Element | undefined): Row {
    const owner: [string, string] = ['WebSite', required(site, 'name')];
    // The module reads and sets these in the site's applicationDefaults, and never in the application itself.
    const inherited = this.#autoStart('WebSite', this.#applicationSettings(site));
    if (!application) return inherited;
    const settings = this.#applicationSettings(site, application);
    const own = this.#autoStart('WebApplication', settings);
    for (const name of ['preloadEnabled', 'serviceAutoStartEnabled', 'serviceAutoStartProvider']) {
      const property = name[0]!.toUpperCase() + name.slice(1);
      if (own[property] !== inherited[property])
        this.#byHand(owner, `application.${name}`, own[property] ?? '', application);
    }
    const row = {
      ...inherited,
      ...this.tables.properties('WebSite', settings, PROTOCOLS),
      ApplicationPool: settings.text('applicationPool') || undefined,
      PhysicalPath: this.#directories(site, application, '', owner) || undefined,
    };
    this.tables.leave(...owner, settings, 'application.');
    return row;
  }

  #application(site: Element, application: Element, Name: string): void {
    const Website = required(site, 'name');
    const owner: [string, string] = ['WebApplication', `${Website}|${Name}`];
    const PhysicalPath = this.#directories(site, application, Name, owner);
    if (PhysicalPath === undefined) return this.#byHand(owner, undefined, dataOf(application), application);
    const settings = this.#applicationSettings(site, application);
    const SslFlags = this.sections.sslFlags(`${Website}/${Name}`);
    this.tables.add('WebApplication', application, {
      Website,
      Name,
      Ensure: 'Present',
      PhysicalPath,
      WebAppPool: settings.text('applicationPool') || 'DefaultAppPool',
      SslFlags: SslFlags.length > 0 ? SslFlags : undefined,
      AuthenticationInfo: this.sections.authentication(`${Website}/${Name}`),
      ...this.tables.properties('WebApplication', settings, PROTOCOLS),
      ...this.#autoStart('WebApplication', settings),
    });
    this.tables.leave(...owner, settings);
  }

  #site(site: Element, settings: Settings): void {
    const { tables } = this;
    const Name = settings.text('name')!;
    const applications = byName(site, 'application');
    const BindingInfo = bindingsOf(settings.entries('bindings'));
    const causes = causesByHand(BindingInfo);
    // The bindings stay in the row, where they are compared. A script leaves them out.
    if (causes.length > 0 && !tables.context.unmodelled)
      tables.context.warn(
        `by hand: set BindingInfo of WebSite ${Name}: ${reasonOf(causes)} (${spelled(site)})`,
        where(site),
      );
    tables.add('WebSite', site, {
      Name,
      Ensure: 'Present',
      SiteId: settings.take('id', 'number'),
      BindingInfo,
      AuthenticationInfo: this.sections.authentication(Name),
      ...tables.properties('WebSite', settings, SITE),
      LogCustomFields: customFields(settings),
      ...this.#root(site, applications.get('')),
    });
    tables.leave('WebSite', Name, settings);
    for (const [name, application] of applications) if (name !== '') this.#application(site, application, name);
  }
}

function spelled(site: Element): string {
  const bindings = childElements(childElement(site, 'bindings'), 'binding');
  const texts = bindings.map((one) => `${required(one, 'protocol')} ${required(one, 'bindingInformation')}`);
  return `its bindings are ${texts.join(', ') || 'inherited'}`;
}

export function readSites(section: Element, sections: Sections, tables: Tables): void {
  new SiteReader(section, sections, tables).read();
}
