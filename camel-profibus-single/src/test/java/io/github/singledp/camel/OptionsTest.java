package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
            5?port=sim&model=sbc                 | model=sbc on singledp:5 contradicts model=ssc on singledp:5
            """)
    void endpointsThatShareSomethingMustAgree(String uri, String message) throws Exception {
        consume("a", SSC + "&cycleTime=20");
        assertThatThrownBy(() -> consume("b", "singledp:" + uri)).hasStackTraceContaining(message);
    }

    @Test
    void aNamedModuleOfAnotherDevicesFileGivesTheWrongIdent() throws Exception {
        assertThat(consume("a", SSC + "&gsd=classpath:made-up.gsd&module=process&gsdModule=image")
                        .take()
                        .reason())
                .contains("wrong ident number");
    }
}
