import { shellWord } from "@pgbarge/core/internal"
import { withoutPasswords, withoutUrlSecrets } from "../passwords.ts"

const quoted = (word: string): string => (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : shellWord(word))

/** A command to paste into a shell. It holds no password, and no query of an input's URL. */
export const commandLine = (
  args: ReadonlyArray<string>,
): { line: string; lostPassword: boolean; lostUrlSecrets: boolean } => {
  const safe = args.map((arg, index) => {
    if (args[index - 1] === "--url") return withoutPasswords(arg)
    return arg.startsWith("--url=") ? `--url=${withoutPasswords(arg.slice("--url=".length))}` : arg
  })
  const shown = safe.map(withoutUrlSecrets)
  return {
    line: ["pgbarge", ...shown].map(quoted).join(" "),
    lostPassword: safe.some((arg, index) => arg !== args[index]),
    lostUrlSecrets: shown.some((arg, index) => arg !== safe[index]),
  }
}

export const withId = (args: ReadonlyArray<string>, processId: string): string[] =>
  args.toSpliced(args.includes("--") ? args.indexOf("--") : args.length, 0, "--id", processId)
