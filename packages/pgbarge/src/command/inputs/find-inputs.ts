import { fileInput, type Input, streamInput } from "@pgbarge/formats"
import type { Session } from "../session.ts"
import { CountedStream } from "./counted-stream.ts"

export interface FoundInput {
  readonly input: Input
  /** Stands for an object's content. */
  readonly version?: string
  /** Of a regular file: its place among the command's arguments. */
  readonly argument?: number
}

/** What the command's arguments name, in order. */
export const findInputs = async (session: Session, names: ReadonlyArray<string>): Promise<FoundInput[]> => {
  const found: FoundInput[] = []
  for (const [argument, name] of names.entries()) {
    if (name.startsWith("s3://")) {
      for (const object of await (await import("./s3-inputs.ts")).s3Inputs(session, name)) found.push(object)
      continue
    }
    const input = name === "-" ? streamInput("stdin", process.stdin) : await fileInput(name)
    found.push(input.once ? { input: new CountedStream(input) } : { input, argument })
  }
  return found
}
