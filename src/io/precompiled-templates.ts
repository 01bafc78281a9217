/** The shipped templates by `folder/name`. The build replaces this file, so they are compiled on the spot only when run from source. */
export const precompiled: Record<string, TemplateSpecification> = {};
