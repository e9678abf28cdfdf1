#!/usr/bin/env node
import { main } from "./command/main.ts"
import { flushOutput } from "./command/output/terminal.ts"

// The SDK's notice about its future releases is of no use to someone who is running a command.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true"

const code = await main(process.argv.slice(2))
const isWritten = await flushOutput()
// A read from a pipe may still be waiting, and can't be cancelled.
process.exit(isWritten ? code : code || 1)
