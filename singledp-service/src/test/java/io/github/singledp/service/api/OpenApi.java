// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.util.Locale;

/** Holds answers against the API's description. Users must allow for new fields, but here an undescribed one fails. */
final class OpenApi {
    private OpenApi() {}

    static void assertDescribes(String method, String path, int status, JsonNode body) throws IOException {
        ObjectNode document = (ObjectNode) new ObjectMapper().readTree(TextFiles.resource("/api/openapi.json"));
        document.at("/components/schemas").forEach(schema -> {
            if (schema.has("properties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        });
        String template =
                "/api/" + path.replaceFirst("\\?.*", "").replaceFirst("^controllers/[^/]+", "controllers/{id}");
        JsonNode schema = document.path("paths")
                .path(template)
                .path(method.toLowerCase(Locale.ROOT))
                .at("/responses/" + status + "/content/application~1json/schema");
        assertThat(schema.isObject())
                .as("%s %s describes the status %d", method, template, status)
                .isTrue();
        ((ObjectNode) schema).set("components", document.get("components"));
        assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                        .getSchema(schema)
                        .validate(body))
                .as(body.toString())
                .isEmpty();
    }
}
