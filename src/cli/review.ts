import select from '@inquirer/select';
import type { Question } from '../jobs/onboarded/choose-drift.js';
import { RevdscError } from '../model/problems.js';
import { changeName, differenceLines } from '../reports/acceptance.js';
import { printable, type Run } from './run.js';

// The first is the default, so that a stray Enter accepts nothing.
const ANSWERS = [
  { value: 'leave', name: 'Leave it as drift', short: 'left' },
  { value: 'accept', name: 'Accept it', short: 'accepted' },
  { value: 'stop', name: 'Stop here, and keep what is accepted so far', short: 'stopped' },
] as const;

function describe({ change, difference }: Question): string {
  if (difference) return `In desired.yaml, change ${differenceLines(difference).join('; ')}?`;
  if (change.change === 'added') return 'It is missing. Stop asking for it?';
  return change.to ? 'It should be absent. Let it stay?' : 'It is not managed. Manage it as it is?';
}

/** Asks on the terminal about each piece of drift, and returns those that the user accepts. */
export function reviewer(run: Run): (questions: Question[]) => Promise<Question[]> {
  return async (questions) => {
    const agreed: Question[] = [];
    for (const [at, question] of questions.entries()) {
      await run.printLines([`[${at + 1}/${questions.length}] ${changeName(question.change)}`]);
      const answer = await select({ message: printable(describe(question)), choices: ANSWERS }).catch(
        (error: Error) => {
          throw error.name === 'ExitPromptError'
            ? new RevdscError('the review was cancelled, so nothing was written')
            : error;
        },
      );
      if (answer === 'stop') break;
      if (answer === 'accept') agreed.push(question);
    }
    return agreed;
  };
}
