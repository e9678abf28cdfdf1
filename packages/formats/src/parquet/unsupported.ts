/** The file is sound, but holds what we don't read. The message ends with a remedy. */
export class Unsupported extends Error {}
