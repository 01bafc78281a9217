// The part of the public API that resources are written with. The built-in ones use nothing else.
export { z } from 'zod';
export type { Overlay, TypeOverlay } from './formats/module/overlay.js';
export type { Address, Behaviour, Condition, Holding, Purpose, Removal } from './model/behaviour.js';
export type { Rewrite, Rule, RunAs, Situation, StepByHand } from './model/behaviour.js';
export { canonicalText, canonicalUrl, compareNames, compareText, containerOf, sameName } from './model/canonical.js';
export type { DeclaredModule } from './model/catalog.js';
export { assign, defineCollection, defineList, removeItem, type Collection } from './model/collection.js';
export type { Gap } from './model/configuration.js';
export { isoDate } from './model/dates.js';
export { compareProperties, type PropertyDifference } from './model/differences.js';
export { canonicalDn, escapeDnValue, firstRdn, parentDn } from './model/dn.js';
export type { Dump, DumpNode } from './model/environment.js';
export type { Finding, Occurrence, Severity } from './model/findings.js';
export { addTo, groupBy, memoised } from './model/groups.js';
export { RevdscError, type Place, type Problem } from './model/problems.js';
export { defineResource, defineSection } from './model/resource.js';
export type { Check, Context, Desired, Found, Resource, ResourceFacts, Section, State } from './model/resource.js';
export {
  caseless,
  createOnly,
  credential,
  date,
  dn,
  dotNetEnum,
  ensure,
  guid,
  key,
  nested,
  option,
} from './model/roles.js';
export { ordered, readOnly, refersTo, secret, signIn, uint16, uint32, url, withRoles } from './model/roles.js';
export { withhold } from './model/secrets/index.js';
export { ClassSchema, TypeSchema } from './model/schema.js';
export type {
  Mode,
  ModuleInfo,
  Need,
  PropertySchema,
  PropertyType,
  Reference,
  Roles,
  TextKind,
  TypeTraits,
} from './model/schema.js';
export type { UnmodelledData, UnmodelledFields, UnmodelledObject } from './model/unmodelled.js';
export { isCredential, isExpression, isNested, own, ownInAnyCase, setOwn } from './model/values.js';
export type { CredentialReference, Expression, NestedInstance, Properties, Scalar, Value } from './model/values.js';
export type { CheckedInstances, PlatformCheck } from './platform/checks.js';
export { definePlatform, type PluginPlatform } from './platform/plugin.js';
export type { Reader, ReaderContext, ReaderResult } from './platform/readers.js';
