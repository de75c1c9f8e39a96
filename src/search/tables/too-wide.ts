/** A bundle, or the product of a state's sights, is too large to be handled as one piece of work. */
export class TooWide extends Error {}
