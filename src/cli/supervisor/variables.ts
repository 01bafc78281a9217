// The environment variables that the supervising process sets for the second one.

/** Tells the second process the descriptor of its channel to the first. */
export const CHANNEL_VARIABLE = 'REVDSC_SUPERVISOR_CHANNEL';
/** Read once, at the start: the variable is removed later, and a supervised process must never start a third. */
export const CHANNEL_DESCRIPTOR = Number(process.env[CHANNEL_VARIABLE]) || undefined;
/** Tells the second process that its messages go to a terminal. */
export const TERMINAL_VARIABLE = 'REVDSC_SUPERVISOR_TERMINAL';

let handedOver = false;
export const markHandedOver = (): void => void (handedOver = true);
/** Whether a second process has done the work in this one's place. */
export const hasHandedOver = (): boolean => handedOver;
