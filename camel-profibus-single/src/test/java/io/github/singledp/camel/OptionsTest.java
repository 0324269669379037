// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.ProcessImage;
import org.apache.camel.spi.UriParam;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest extends SimulatorTestSupport {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5?model=ssc                                                        | port is missing
            5?port=sim                                                         | model is missing
            five?port=sim&model=ssc                                            | no station address
            126?port=sim&model=ssc                                             | from 0 to 125
            1?port=sim&model=ssc                                               | also masterAddress=1
            5?port=sim&model=scc                                               | use one of [sbc, sbc-t, ssc]
            5?port=sim&model=r4000                                             | io.github.singledp:camel-profibus-elotech
            5?port=sim&model=ssc&baudrat=1                                     | baudrat
            5?port=sim&model=ssc&baudRate=115200                               | no PROFIBUS baud rate
            5?port=sim&model=ssc&decimals=N                                    | decimals=N must be a whole number
            5?port=sim&model=ssc&interval=fast                                 | interval=fast must be a duration
            5?port=sim&model=ssc&readOnly=yes                                  | readOnly=yes must be true or false
            5?port=sim&model=ssc&zones=2                                       | zones=2 contradicts model=ssc
            5?port=sim&model=sbc&module=extended                               | module=extended contradicts model=sbc
            5?port=sim&model=ssc&watchdog=1s&cycleTime=2s                      | watchdog=1000ms would expire within cycleTime=2000ms
            5?port=sim&model=ssc&listenOnly=true                               | add decimals=0 or decimals=1
            5?port=sim&model=ssc&module=process&parameters=xpHeating           | parameters=xpHeating contradicts module=process
            5?port=sim&model=ssc&parameters=xpHeatng                           | did you mean 'xpHeating'
            5?port=sim&model=ssc&deadband=1&everyCycle=true                    | contradicts everyCycle=true
            5?port=tcp://host&model=ssc                                        | tcp://host:port
            5?port=profinet://eth0&model=ssc                                   | as in profinet://eth0/sbc-t-1
            5?port=profinet://none0/a&model=ssc&listenOnly=true                | listenOnly=true contradicts port=profinet://none0/a
            5?port=profinet://none0/a&model=ssc&gsd=a.gsd                      | gsd=a.gsd contradicts port=profinet://none0/a
            5?port=sim&model=ssc&name=a%0AWARN                                 | name must be one line of text
            5?port=profinet://none0/a&model=ssc&onStop=hold                    | onStop=hold contradicts port=profinet://none0/a
            5?port=sim&model=ssc&onStop=keep                                   | onStop=keep must be release, hold or asFound
            5?port=sim&model=ssc&slot=2                                        | slot=2 contradicts port=sim
            5?port=sim&model=ssc&gsd=missing.gsd                               | missing.gsd does not exist
            5?port=sim&model=ssc&gsd=classpath:made-up.gsd&baudRate=500000     | baudRate=500000 is not supported
            5?port=sim&model=ssc&gsd=classpath:made-up.gsd                     | needs 11 bytes out, 25 in
            5?port=sim&model=ssc&gsd=classpath:made-up.gsd&module=process      | [Image, Image, consistent]
            """)
    void aBadConsumerFailsAtStart(String uri, String message) {
        assertThatThrownBy(() -> consume("a", "singledp:" + uri)).hasStackTraceContaining(message);
        assertThat(bus.requests()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameter=temperature           | can only be read
            parameter=setpoint1&zone=2      | 'zone' must be 1
            allow=                          | allow is empty
            allow=,                         | allow is empty
            allow=on,setpont1               | did you mean 'setpoint1'
            zone=1                          | needs the option parameter
            minSetpoint=90&maxSetpoint=20   | minSetpoint=90.0 contradicts maxSetpoint=20.0
            """)
    void aBadProducerFailsAtStart(String options, String message) {
        assertThatThrownBy(() -> context.getEndpoint(SSC + "&" + options).createProducer())
                .hasStackTraceContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            6?port=sim&model=ssc&baudRate=187500 | baudRate=187500 on singledp:6 contradicts baudRate=93750 on singledp:5
            5?port=sim&model=ssc&onStop=hold     | onStop=hold on singledp:5 contradicts onStop=release on singledp:5
            5?port=sim&model=sbc                 | model=sbc on singledp:5 contradicts model=ssc on singledp:5
            """)
    void endpointsThatShareSomethingMustAgree(String uri, String message) throws Exception {
        consume("a", SSC + "&cycleTime=20");
        assertThatThrownBy(() -> consume("b", "singledp:" + uri)).hasStackTraceContaining(message);
    }

    private Options options(String uri) {
        SingleDpEndpoint endpoint = context.getEndpoint("singledp:" + uri + "&model=sbc-t", SingleDpEndpoint.class);
        return new Options(endpoint.getAddress(), endpoint.getConfiguration());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1?port=profinet://none0/A&slot=1 | true  | true
            2?port=profinet://none0/a&slot=1 | true  | true
            2?port=profinet://none0/a&slot=2 | true  | false
            1?port=profinet://none0/b&slot=1 | true  | false
            1?port=profinet://none1/a&slot=1 | false | false
            2?port=sim                       | false | false
            """)
    void gatewaysShareTheirInterfaceAndTheSlotTellsTheController(String uri, boolean sameBus, boolean sameController) {
        Options first = options("1?port=profinet://none0/a&slot=1");
        assertThat(first.controller.layout().module()).hasToString("parameter");
        assertThat(options(uri).wiring().isOnBusOf(first.wiring())).isEqualTo(sameBus);
        assertThat(options(uri).wiring().isForControllerOf(first.wiring())).isEqualTo(sameController);
    }

    @Test
    void everyOptionIsSharedUnlessItBelongsToOneConsumerOrProducer() {
        assertThat(SingleDpConfiguration.class.getDeclaredFields())
                // The port tells what is shared, and one endpoint may state the labels for all.
                .filteredOn(field -> field.isAnnotationPresent(UriParam.class)
                        && !field.getName().matches("port|name|zoneNames|.*Unit"))
                .isNotEmpty()
                .allMatch(field -> field.isAnnotationPresent(Shared.class)
                        != field.getAnnotation(UriParam.class).label().matches(".*(consumer|producer).*"));
    }

    @Test
    void aNameHasALimit() {
        assertThat(options("5?port=sim&name=" + "x".repeat(64)).terms().labels().name())
                .hasSize(64);
        assertThatThrownBy(() -> options("5?port=sim&name=" + "x".repeat(65))).hasMessageContaining("at most 64");
    }

    @Test
    void oneEndpointNamesTheControllerForAllAndASecondNameIsRefused() throws Exception {
        consume("a", SSC + "&name=Mould 7");
        ProcessImage image = consume("b", SSC).take();
        String json = context.getTypeConverter().convertTo(String.class, image);
        assertThat(json).startsWith("{\"address\":5,\"model\":\"ssc\",\"name\":\"Mould 7\",\"time\"");
        assertThat(context.getTypeConverter()
                        .convertTo(ProcessImage.class, json)
                        .name())
                .isEqualTo("Mould 7");
        assertThat(status().image().name()).isEqualTo("Mould 7");
        assertThatThrownBy(() -> consume("c", SSC + "&name=Mould 8"))
                .hasStackTraceContaining("name=Mould 8 on singledp:5 contradicts name=Mould 7");
    }

    @Test
    void aNamedModuleOfAnotherDevicesFileGivesTheWrongIdent() throws Exception {
        assertThat(consume("a", SSC + "&gsd=classpath:made-up.gsd&module=process&gsdModule=image")
                        .take()
                        .reason())
                .contains("wrong ident number");
    }

    @Test
    void theSlotCanBeSetAsANumberOrAListAndBeCleared() {
        SingleDpConfiguration configuration = new SingleDpConfiguration();
        configuration.setSlot("2, 3");
        assertThat(configuration.slots()).containsExactly(2, 3);

        configuration.setSlot(4);
        assertThat(configuration.getSlot()).isEqualTo(4);

        configuration.setSlot(null);
        assertThat(configuration.getSlot()).isNull();
    }
}
