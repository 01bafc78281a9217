import type { Behaviour } from '../../model/behaviour.js';
import type { PropertySchema, Roles, TypeTraits } from '../../model/schema.js';

export interface TypeOverlay extends Omit<TypeTraits, 'formerNames'> {
  properties?: Readonly<Record<string, Roles>>;
}

/** The roles that a DSC module's schemas cannot state. What is said of one type overrides what is said of all. */
export interface Overlay {
  module: string;
  hostRole?: string;
  /** Whether a text names one of the product's .NET types, which an exporter may write in place of a value. */
  isTypeName?: (text: string) => boolean;
  /** Of every type. */
  traits?: Omit<TypeTraits, 'formerNames'>;
  /** Of every resource's property with this name. Nested classes are not meant. */
  properties?: Readonly<Record<string, Roles>>;
  /** Of whatever property it is asked about, in resources and nested classes. The tables override it. */
  rule?(property: Readonly<PropertySchema>, owner: string): Roles | undefined;
  /** By resource name. */
  types?: Readonly<Record<string, TypeOverlay>>;
  /** What each resource's own Test and Set do, by resource name. */
  behaviours?: Readonly<Record<string, Behaviour>>;
  /** By the name of a nested class, then by property. */
  classes?: Readonly<Record<string, Readonly<Record<string, Roles>>>>;
  formerNames?(type: string): readonly string[] | undefined;
}
