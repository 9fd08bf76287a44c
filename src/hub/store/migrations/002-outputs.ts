export const outputs = ``;
