/** How often a load's process says that it is alive. */
export const heartbeatMs = 2000

/** A process that has been silent for this long is taken to have died. */
export const deadAfterMs: number = 5 * heartbeatMs

/**
 * Ends the stored settings of a load whose owner has a heartbeat. Release 1 has none, and writes the settings anew
 * when it takes a load over. It would refuse to resume a load with a setting that it doesn't know, but reads past this.
 */
export const heartbeatMark = " "
