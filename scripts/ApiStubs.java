import static java.lang.classfile.ClassFile.ACC_PROTECTED;
import static java.lang.classfile.ClassFile.ACC_PUBLIC;

import java.io.IOException;
import java.lang.classfile.AccessFlags;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeModel;
import java.lang.classfile.FieldModel;
import java.lang.classfile.MethodModel;
import java.lang.classfile.MethodTransform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes the public API of one module as a jar of classes that have signatures and no code. The same API always gives
 * the same bytes. The arguments are the module's folder of classes and the jar.
 */
final class ApiStubs {
    /** The packages and the class that docs/reference/java.md calls public. */
    private static final Pattern API = Pattern.compile("org/adit/(spark/AditSpark(\\$.+)?"
            + "|(client|server/embed|protocol(/(api|condition|primitives|result))?)/[^/]+)\\.class");

    private static final LocalDateTime FIXED_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

    private static final ClassTransform SIGNATURES_ONLY = ClassTransform.dropping(
                    member -> (member instanceof FieldModel field && !isVisible(field.flags()))
                            || (member instanceof MethodModel method && !isVisible(method.flags())))
            .andThen(ClassTransform.transformingMethods(MethodTransform.dropping(CodeModel.class::isInstance)));

    private ApiStubs() {}

    public static void main(String[] arguments) throws IOException {
        Path classes = Path.of(arguments[0]);
        List<String> names;
        try (Stream<Path> files = Files.walk(classes)) {
            names = files.map(file -> classes.relativize(file).toString())
                    .filter(API.asMatchPredicate())
                    .sorted()
                    .toList();
        }
        if (names.isEmpty()) {
            throw new IOException(classes + " holds no class of the public API; compile the module first");
        }
        // A new constant pool leaves out the constants that only the code used.
        ClassFile format = ClassFile.of(ClassFile.ConstantPoolSharingOption.NEW_POOL);
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(Path.of(arguments[1])))) {
            for (String name : names) {
                if (isReachable(classes, name)) {
                    ZipEntry entry = new ZipEntry(name);
                    entry.setTimeLocal(FIXED_TIME);
                    jar.putNextEntry(entry);
                    jar.write(format.transformClass(format.parse(classes.resolve(name)), SIGNATURES_ONLY));
                }
            }
        }
    }

    /** A nested class can be used from outside only if the classes around it can. */
    private static boolean isReachable(Path classes, String name) throws IOException {
        ClassModel model = ClassFile.of().parse(classes.resolve(name));
        int nested = name.lastIndexOf('$');
        return isVisible(model.flags()) && (nested < 0 || isReachable(classes, name.substring(0, nested) + ".class"));
    }

    private static boolean isVisible(AccessFlags flags) {
        return (flags.flagsMask() & (ACC_PUBLIC | ACC_PROTECTED)) != 0;
    }
}
