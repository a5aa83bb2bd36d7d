export { Office } from './office.ts'
export { Random } from './random.ts'
export type { JobSpec, MachineSpec } from './scenario.ts'
export { type Outcome, runTrial, type Trial } from './trial.ts'
