import { fileInput, type Input, streamInput } from "@pgbarge/formats"
import type { Session } from "../session.ts"
import { CountedStream } from "./counted-stream.ts"

/** A regular file, a pipe, or an object whose `version` stands for its content. */
export type FoundInput = Input & { readonly version?: string }

export const isRegularFile = (input: FoundInput): boolean => !input.once && input.version === undefined

/** What the command's arguments name, in order. */
export const findInputs = async (session: Session, names: ReadonlyArray<string>): Promise<FoundInput[]> => {
  const found: FoundInput[] = []
  for (const name of names) {
    if (name.startsWith("s3://")) {
      for (const object of await (await import("./s3-inputs.ts")).s3Inputs(session, name)) found.push(object)
      continue
    }
    const input = name === "-" ? streamInput("stdin", process.stdin) : await fileInput(name)
    found.push(input.once ? new CountedStream(input) : input)
  }
  return found
}
