/** One way to learn when the keyboard or mouse was last touched. */
export interface InputProbe {
  /** For the log. */
  name: string
  /** Undefined if this way does not work here and now. */
  idleMs(): Promise<number | undefined>
}

/** What an operating system can tell about the machine's owner. None of it rejects. */
export interface Probes {
  /** Best first. */
  input: InputProbe[]
  /** Undefined if it is not known. */
  onBattery(): Promise<boolean | undefined>
}
