/** The settings for the bucket of `npm run test:cluster`. */
export const bucketSettings = () => ({
  SDM_S3_URL: `${process.env.TEST_S3_URL}/team`,
  AWS_ACCESS_KEY_ID: process.env.TEST_S3_KEY,
  AWS_SECRET_ACCESS_KEY: process.env.TEST_S3_SECRET,
});
