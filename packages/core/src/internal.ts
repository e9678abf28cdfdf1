// For pgbarge's own packages, which pin core's exact version. Nothing here is covered by the compatibility promise.
export { type Fault, messageOf, toLoadError } from "./errors.ts"
export { hasBucket } from "./ports/storage.ts"
export { describeReject } from "./rows/reject.ts"
export { identifier, identifiers, literal, qualified, shellWord } from "./sql/quote.ts"
export { didYouMean, nearest } from "./table/nearest.ts"
