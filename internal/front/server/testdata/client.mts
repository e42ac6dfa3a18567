// A front end's use of the API, with types from openapi-typescript.
import createClient from "openapi-fetch";
import type { paths } from "./stet.js";

export async function edit(baseUrl: string, token: string) {
  const client = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });

  const patched = await client.PATCH("/api/v1/records/{record}", {
    params: { path: { record: "news/launch.yaml" }, query: { workspace: "spring" } },
    body: { title: "Typed", seo: { robots: null } },
  });
  const submitted = await client.POST("/api/v1/commands/review", { body: { workspace: "spring", step: "submit" } });
  const listed = await client.GET("/api/v1/records", {
    params: { query: { workspace: "spring", folder: "news", lang: "en", fields: "title" } },
  });
  return [patched.data?.changes[0].change, submitted.data?.changes[0].status, listed.data?.entries[0].fields?.title];
}

// Each of these must fail to compile.
export async function slips(client: ReturnType<typeof createClient<paths>>) {
  // @ts-expect-error: the step is misspelt
  await client.POST("/api/v1/commands/review", { body: { workspace: "spring", step: "sumbit" } });
  // @ts-expect-error: the step is missing
  await client.POST("/api/v1/commands/review", { body: { workspace: "spring" } });
}
