import { InputError } from './input-error.js';

/** The protocol breaks a rule of the semantics, so no verdict about it would mean anything. */
export class ModelError extends InputError {
  override name = 'ModelError';
}

/** Undefined if the model is wrong there. */
export function unlessWrong<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ModelError) return undefined;
    throw thrown;
  }
}
