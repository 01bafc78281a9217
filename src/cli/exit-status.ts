export const EXIT = { fine: 0, differences: 1, error: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];
