package org.adit.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The build compares the public API with the release's through japicmp. These are two breaks that it lets pass. */
class ReleasedApiTest {
    @ParameterizedTest
    @ValueSource(strings = {"protocol", "client", "server"})
    void fieldsStayPublicAndOpenTypesStayUnsealed(String module) throws IOException, ClassNotFoundException {
        try (ZipFile jar = new ZipFile("../" + module + "/src/released/api.jar")) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                ClassModel released =
                        ClassFile.of().parse(jar.getInputStream(entry).readAllBytes());
                Class<?> current =
                        Class.forName(released.thisClass().asInternalName().replace('/', '.'));

                assertThat(current.getFields())
                        .extracting(Field::getName)
                        .as("the public fields of %s", current)
                        .containsAll(released.fields().stream()
                                .map(field -> field.fieldName().stringValue())
                                .toList());
                // An enum is sealed as soon as one of its constants has a body, and could never be extended anyway.
                if (!current.isEnum()
                        && released.findAttribute(Attributes.permittedSubclasses())
                                .isEmpty()) {
                    assertThat(current.isSealed())
                            .as("whether %s is sealed", current)
                            .isFalse();
                }
            }
        }
    }
}
