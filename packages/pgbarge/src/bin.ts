#!/usr/bin/env node
import { main } from "./command/main.ts"
import { flushOutput } from "./command/output/terminal.ts"

const code = await main(process.argv.slice(2))
const isWritten = await flushOutput()
// A read from a pipe may still be waiting, and can't be cancelled.
process.exit(isWritten ? code : code || 1)
