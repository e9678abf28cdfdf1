// node delay-proxy.ts URL ROUND_TRIP_MS
// The tests' proxy in a process of its own, where a busy contender can't hold it up. It runs until its input closes.
import { startProxy } from "../../../test/support/proxy.ts"

const [target, roundTripMs] = process.argv.slice(2)
const proxy = await startProxy(target!, { delayMs: Number(roundTripMs) / 2 })
console.log(proxy.url)
process.stdin.on("end", proxy.close).resume()
