// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.springboot;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpConverter;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class Jackson3Test {
    @ParameterizedTest
    @CsvSource({
        "2026-12-20T10:15:30Z, 2026-12-20T10:15:30.000Z",
        "2026-12-20T10:15:30.123456789Z, 2026-12-20T10:15:30.123Z"
    })
    void anImageIsTheSameJsonAsUnderJackson2(Instant time, String written) throws IOException {
        JsonMapper jackson3 = JsonMapper.builder().build();
        ProcessImage image = ProcessImage.offline(5, "ssc", time, "no reply").withName("Mould 7");
        String json = jackson3.writeValueAsString(image);
        assertThat(json).contains("\"time\":\"" + written + "\"").isEqualTo(SingleDpConverter.toJson(image));
        assertThat(jackson3.readValue(json.replace(written, time.toString()), ProcessImage.class))
                .isEqualTo(image);
    }
}
