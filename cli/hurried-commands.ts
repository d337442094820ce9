/** V8 compiles a function at its first call. So each of these keeps a cache of its own, made once it is under way. */
export const HURRIED_COMMANDS: readonly string[] = ['run', 'sim', 'demod'];
