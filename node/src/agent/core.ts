// The parts that do no networking and keep no time, for the simulator.
export { outboxLimitBytes } from './budget.ts'
export { Member } from './member.ts'
export { Meter } from './meter.ts'
export { Roster } from './roster.ts'
export type { Assignment, Network, Scene, Tracers } from './surroundings.ts'
