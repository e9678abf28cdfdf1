import { CommanderError } from "commander"
import { exitCodeOf, explain, failedLoad } from "./failure.ts"
import { printJson, tellError } from "./output/terminal.ts"
import { makeProgram } from "./usage/program.ts"

const usageMessage = ({ code, message }: CommanderError, args: ReadonlyArray<string>): string => {
  const line = message.replace(/^error: /, "").replace(/\n\((.*)\)$/, ". $1")
  const isEarly = code === "commander.unknownOption" && args[0]!.startsWith("-") && !line.endsWith("?")
  return isEarly ? `${line}. Flags go after the subcommand, as in: pgbarge status --url URL` : line
}

/** Resolves to the exit code. */
export const main = async (args: ReadonlyArray<string>): Promise<number> => {
  let code = 0
  const program = makeProgram(args, (result) => {
    code = result
  })
  try {
    await program.parseAsync(args, { from: "user" })
    return code
  } catch (error) {
    const isUsage = error instanceof CommanderError
    if (isUsage && error.exitCode === 0) return 0
    // Commander has printed the help, where no subcommand was named.
    if (isUsage && error.code === "commander.help") return 2
    // It suggests the nearest flag only for one without "=value".
    const [, word, flag] = (isUsage && /^error: unknown option '((--[^=]+)=.*)'$/s.exec(error.message)) || []
    if (flag && args.includes(word!)) return main(args.map((arg) => (arg === word ? flag : arg)))
    const message = isUsage ? usageMessage(error, args) : explain(error)
    tellError(message)
    if (args.includes("--json"))
      printJson(["load", "resume"].includes(args[0]!) ? failedLoad(message) : { error: message })
    return isUsage ? 2 : exitCodeOf(error)
  }
}
