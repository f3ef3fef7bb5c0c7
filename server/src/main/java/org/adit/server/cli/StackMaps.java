package org.adit.server.cli;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Gives the classes of a jar that was compiled for Java 5 the stack maps of later formats. The JDK's ahead-of-time cache
 * takes no class without them, and loading picocli's from their jar costs each command a tenth of a second.
 */
public final class StackMaps {
    private static final ClassTransform AS_JAVA_8 = ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)
            .andThen((builder, element) -> builder.with(
                    element instanceof ClassFileVersion ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0) : element));

    private StackMaps() {}

    /** Takes a jar that is on the class path, and the name of its copy. */
    public static void main(String[] arguments) throws IOException {
        ClassFile format = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(
                ClassHierarchyResolver.ofResourceParsing(ClassLoader.getSystemClassLoader())));
        try (FileSystem copy = FileSystems.newFileSystem(Files.copy(Path.of(arguments[0]), Path.of(arguments[1])));
                Stream<Path> files = Files.walk(copy.getPath("/"))) {
            for (Path file : files.filter(StackMaps::isClass).toList()) {
                Files.write(file, format.transformClass(format.parse(file), AS_JAVA_8));
            }
        }
    }

    private static boolean isClass(Path file) {
        return file.toString().endsWith(".class") && !file.startsWith("/META-INF");
    }
}
