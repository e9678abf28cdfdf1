import type { Input } from "./input/input.ts"
import type { ReadOptions } from "./options.ts"
import type { Reader } from "./reader.ts"

/** Detects how the input is written and checks its header. Fails with a `FormatError`. */
export declare const openReader: (input: Input, options?: ReadOptions) => Promise<Reader>
