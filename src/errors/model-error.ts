import { InputError } from './input-error.js';

/** The protocol breaks a rule of the semantics, so no verdict about it would mean anything. */
export class ModelError extends InputError {
  override name = 'ModelError';
}

/** The model is wrong wherever this shows, and since only a sample of steps runs twice it may not show again. */
export class Unrepeatable extends ModelError {}

/** Undefined if the model is wrong there. */
export function unlessWrong<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ModelError && !(thrown instanceof Unrepeatable)) return undefined;
    throw thrown;
  }
}
