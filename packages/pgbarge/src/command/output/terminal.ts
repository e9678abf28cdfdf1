import { hidePasswords } from "../passwords.ts"

// Results go to standard output. All else goes to standard error, above a status line that is redrawn in place.

const { stdout, stderr, env } = process

// A reader that has left, such as `head`, must not end a load.
stderr.on("error", () => {})
stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && error.code !== "ERR_STREAM_DESTROYED") outputFault ??= error
})

let outputFault: Error | undefined
let statusLine = ""

export const isTerminal: boolean = stderr.isTTY === true && env.TERM !== "dumb"

const colours = { red: 31, cyan: 36 }

export const paint = (colour: keyof typeof colours, text: string): string =>
  isTerminal && !env.NO_COLOR ? `\x1b[${colours[colour]}m${text}\x1b[39m` : text

/** Names and values from files and databases must not steer the terminal. */
export const harmless = (text: string): string =>
  text.replace(/[^\P{Cc}\n]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`)

export const oneLine = (text: string): string => harmless(text).replaceAll("\n", "\\n")

const erase = "\r\x1b[K"

export const showStatus = (line: string): void => {
  if (line !== statusLine) stderr.write(`${erase}${line}`)
  statusLine = line
}

const writeAbove = (text: string): void => void stderr.write(`${statusLine && erase}${text}\n${statusLine}`)

export const tell = (line: string): void => writeAbove(harmless(line))

export const tellError = (message: string): void =>
  writeAbove(`${paint("red", "error:")} ${harmless(hidePasswords(message))}`)

export const print = (text: string): void => void stdout.write(`${harmless(text)}\n`)

/** JSON.stringify leaves DEL and the C1 controls as they are. */
export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(/\p{Cc}/gu, (character) => `\\u00${character.charCodeAt(0).toString(16)}`)

export const printJson = (value: unknown): void => void stdout.write(`${jsonText(value)}\n`)

/** Waits while the reader is behind. */
export const printPart = (text: string): Promise<void> =>
  new Promise((resolve) => {
    if (stdout.write(text, () => resolve())) resolve()
  })

/** Resolves to whether the results could be written. */
export const flushOutput = async (): Promise<boolean> => {
  const flush = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((resolve) => stream.write("", resolve))
  await flush(stdout)
  await new Promise(setImmediate)
  if (outputFault) tellError(`Can't write to standard output: ${outputFault.message}`)
  await flush(stderr)
  return outputFault === undefined
}
