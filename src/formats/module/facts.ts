import type { PropertyType } from '../../model/schema.js';

/** What a DSC module's own schemas say, in a form that JSON can hold. */
export interface PropertyFacts {
  name: string;
  type: PropertyType;
  list?: true;
  key?: true;
  required?: true;
  readOnly?: true;
  /** A class's `SecureString`. */
  secret?: true;
  values?: string[];
  /** For the type `instance`. */
  class?: string;
  description?: string;
}

export interface ClassFacts {
  className: string;
  parent?: string;
  /** Inherited ones included. */
  properties: PropertyFacts[];
}

export interface ResourceFacts extends ClassFacts {
  name: string;
  /** It is a configuration, which the compiler expands into other resources. */
  composite?: true;
  /** The classes that this resource defines otherwise than the rest of its module does. */
  classes?: ClassFacts[];
}

export interface ModuleFacts {
  name: string;
  version?: string;
  resources: ResourceFacts[];
  /** The classes of nested instances. */
  classes: ClassFacts[];
}

/** What is known of a module before its facts are loaded. */
export interface ModuleListing {
  name: string;
  version?: string;
  resources: string[];
}

export function listingOf({ name, version, resources }: ModuleFacts): ModuleListing {
  return { name, version, resources: resources.map((resource) => resource.name) };
}

/** Of a module whose resources state none. */
export const DEFAULT_MODULE_VERSION = '1.0.0';
