export const secrets = ``;
