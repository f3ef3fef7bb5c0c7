package org.adit.server.cli;

import java.nio.file.Path;

abstract class TreeCommands extends FolderCommands {
    Path zipCodes() {
        return write("train.csv", "zip,n,class\n" + "01234,1,a\n55555,2,b\n55555,3,b\n".repeat(30));
    }
}
