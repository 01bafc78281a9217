import { z } from 'zod';
import { MODES } from './schema.js';

export const nodeFactsSchema = z.looseObject({
  name: z.string().min(1).describe("The server's name, as DSC addresses it."),
  roles: z.array(z.string()).optional().describe('Decides which server carries environment-wide resources.'),
  os: z.string().optional(),
  sqlVersion: z.string().optional(),
  patches: z.array(z.string()).optional(),
});

export const selectionSchema = z.object({
  mode: z.enum(MODES).optional(),
  include: z.array(z.string()).optional(),
  exclude: z.array(z.string()).optional(),
  node: z.array(z.string()).min(1).optional(),
  under: z.array(z.string()).min(1).optional(),
});

export const storedStepSchema = z.object({
  type: z.string(),
  key: z.string(),
  node: z.string().nullish(),
  action: z.enum(['add', 'change', 'remove', 'rename']).optional(),
  property: z.string().optional(),
  reason: z.string(),
  value: z.unknown().optional(),
});

export const gapSchema = z.object({
  type: z.string(),
  node: z.string().optional(),
  where: z.object({ property: z.string(), value: z.string(), below: z.boolean().optional() }).optional(),
  outside: z.object({ property: z.string(), values: z.array(z.string()) }).optional(),
  reason: z.string(),
});
