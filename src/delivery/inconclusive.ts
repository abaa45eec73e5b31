/** Thrown by a check whose other side answered, but in a way that shows neither that it works nor that it does not. */
export class Inconclusive extends Error {}
