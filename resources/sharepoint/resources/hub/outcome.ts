/** The result of an operation over many sites, each of which may fail alone. A line a step. */
export interface Outcome {
  done: string[];
  failed: string[];
}
