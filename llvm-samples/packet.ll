; ModuleID = 'packet.c'
source_filename = "packet.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@status_register = external global i8, align 1
@data_register = external global i8, align 1

; Function Attrs: nounwind uwtable
define dso_local zeroext i8 @crc8(ptr noundef %data, i32 noundef %length) #0 !dbg !13 {
entry:
  %data.addr = alloca ptr, align 8
  %length.addr = alloca i32, align 4
  %crc = alloca i8, align 1
  %end = alloca ptr, align 8
  %cleanup.dest.slot = alloca i32, align 4
  %bit = alloca i32, align 4
  store ptr %data, ptr %data.addr, align 8, !tbaa !32
    #dbg_declare(ptr %data.addr, !22, !DIExpression(), !35)
  store i32 %length, ptr %length.addr, align 4, !tbaa !9
    #dbg_declare(ptr %length.addr, !23, !DIExpression(), !36)
  call void @llvm.lifetime.start.p0(ptr %crc) #2, !dbg !37
    #dbg_declare(ptr %crc, !24, !DIExpression(), !38)
  store i8 0, ptr %crc, align 1, !dbg !39, !tbaa !40
  call void @llvm.lifetime.start.p0(ptr %end) #2, !dbg !41
    #dbg_declare(ptr %end, !25, !DIExpression(), !42)
  %0 = load ptr, ptr %data.addr, align 8, !dbg !43, !tbaa !32
  %1 = load i32, ptr %length.addr, align 4, !dbg !44, !tbaa !9
  %idx.ext = zext i32 %1 to i64, !dbg !45
  %add.ptr = getelementptr inbounds nuw i8, ptr %0, i64 %idx.ext, !dbg !46
  store ptr %add.ptr, ptr %end, align 8, !dbg !47, !tbaa !32
  br label %for.cond, !dbg !41

for.cond:                                         ; preds = %for.inc14, %entry
  %2 = load ptr, ptr %data.addr, align 8, !dbg !48, !tbaa !32
  %3 = load ptr, ptr %end, align 8, !dbg !49, !tbaa !32
  %cmp = icmp ne ptr %2, %3, !dbg !50
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !51

for.cond.cleanup:                                 ; preds = %for.cond
  store i32 2, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %end) #2, !dbg !52
  br label %for.end15

for.body:                                         ; preds = %for.cond
  %4 = load ptr, ptr %data.addr, align 8, !dbg !53, !tbaa !32
  %5 = load i8, ptr %4, align 1, !dbg !54, !tbaa !40
  %conv = zext i8 %5 to i32, !dbg !54
  %6 = load i8, ptr %crc, align 1, !dbg !55, !tbaa !40
  %conv1 = zext i8 %6 to i32, !dbg !55
  %xor = xor i32 %conv1, %conv, !dbg !56
  %conv2 = trunc i32 %xor to i8, !dbg !57
  store i8 %conv2, ptr %crc, align 1, !dbg !58, !tbaa !40
  call void @llvm.lifetime.start.p0(ptr %bit) #2, !dbg !59
    #dbg_declare(ptr %bit, !27, !DIExpression(), !60)
  store i32 0, ptr %bit, align 4, !dbg !61, !tbaa !9
  br label %for.cond3, !dbg !59

for.cond3:                                        ; preds = %for.inc, %for.body
  %7 = load i32, ptr %bit, align 4, !dbg !62, !tbaa !9
  %cmp4 = icmp slt i32 %7, 8, !dbg !64
  br i1 %cmp4, label %for.body7, label %for.cond.cleanup6, !dbg !65

for.cond.cleanup6:                                ; preds = %for.cond3
  store i32 5, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %bit) #2, !dbg !66
  br label %for.end

for.body7:                                        ; preds = %for.cond3
  %8 = load i8, ptr %crc, align 1, !dbg !67, !tbaa !40
  %conv8 = zext i8 %8 to i32, !dbg !67
  %and = and i32 %conv8, 128, !dbg !68
  %tobool = icmp ne i32 %and, 0, !dbg !69
  br i1 %tobool, label %cond.true, label %cond.false, !dbg !70

cond.true:                                        ; preds = %for.body7
  %9 = load i8, ptr %crc, align 1, !dbg !71, !tbaa !40
  %conv9 = zext i8 %9 to i32, !dbg !71
  %shl = shl i32 %conv9, 1, !dbg !72
  %xor10 = xor i32 %shl, 7, !dbg !73
  br label %cond.end, !dbg !67

cond.false:                                       ; preds = %for.body7
  %10 = load i8, ptr %crc, align 1, !dbg !74, !tbaa !40
  %conv11 = zext i8 %10 to i32, !dbg !74
  %shl12 = shl i32 %conv11, 1, !dbg !75
  br label %cond.end, !dbg !67

cond.end:                                         ; preds = %cond.false, %cond.true
  %cond = phi i32 [ %xor10, %cond.true ], [ %shl12, %cond.false ], !dbg !76
  %conv13 = trunc i32 %cond to i8, !dbg !77
  store i8 %conv13, ptr %crc, align 1, !dbg !78, !tbaa !40
  br label %for.inc, !dbg !79

for.inc:                                          ; preds = %cond.end
  %11 = load i32, ptr %bit, align 4, !dbg !80, !tbaa !9
  %inc = add nsw i32 %11, 1, !dbg !81
  store i32 %inc, ptr %bit, align 4, !dbg !82, !tbaa !9
  br label %for.cond3, !dbg !66, !llvm.loop !83

for.end:                                          ; preds = %for.cond.cleanup6
  br label %for.inc14, !dbg !88

for.inc14:                                        ; preds = %for.end
  %12 = load ptr, ptr %data.addr, align 8, !dbg !89, !tbaa !32
  %incdec.ptr = getelementptr inbounds nuw i8, ptr %12, i32 1, !dbg !90
  store ptr %incdec.ptr, ptr %data.addr, align 8, !dbg !91, !tbaa !32
  br label %for.cond, !dbg !52, !llvm.loop !92

for.end15:                                        ; preds = %for.cond.cleanup
  %13 = load i8, ptr %crc, align 1, !dbg !95, !tbaa !40
  store i32 1, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %crc) #2, !dbg !96
  ret i8 %13, !dbg !97
}

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

; Function Attrs: nounwind uwtable
define dso_local i32 @put(i8 noundef zeroext %value) #0 !dbg !98 {
entry:
  %retval = alloca i32, align 4
  %value.addr = alloca i8, align 1
  %tries = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  store i8 %value, ptr %value.addr, align 1, !tbaa !40
    #dbg_declare(ptr %value.addr, !102, !DIExpression(), !105)
  call void @llvm.lifetime.start.p0(ptr %tries) #2, !dbg !106
    #dbg_declare(ptr %tries, !103, !DIExpression(), !107)
  store i32 100, ptr %tries, align 4, !dbg !108, !tbaa !9
  br label %for.cond, !dbg !106

for.cond:                                         ; preds = %for.inc, %entry
  %0 = load volatile i8, ptr @status_register, align 1, !dbg !109, !tbaa !40
  %conv = zext i8 %0 to i32, !dbg !109
  %and = and i32 %conv, 1, !dbg !111
  %tobool = icmp ne i32 %and, 0, !dbg !112
  br i1 %tobool, label %for.body, label %for.cond.cleanup, !dbg !113

for.cond.cleanup:                                 ; preds = %for.cond
  store i32 2, ptr %cleanup.dest.slot, align 4
  br label %cleanup, !dbg !114

for.body:                                         ; preds = %for.cond
  %1 = load i32, ptr %tries, align 4, !dbg !115, !tbaa !9
  %cmp = icmp eq i32 %1, 0, !dbg !117
  br i1 %cmp, label %if.then, label %if.end, !dbg !118

if.then:                                          ; preds = %for.body
  store i32 -1, ptr %retval, align 4, !dbg !119
  store i32 1, ptr %cleanup.dest.slot, align 4
  br label %cleanup, !dbg !119

if.end:                                           ; preds = %for.body
  br label %for.inc, !dbg !120

for.inc:                                          ; preds = %if.end
  %2 = load i32, ptr %tries, align 4, !dbg !121, !tbaa !9
  %dec = add nsw i32 %2, -1, !dbg !122
  store i32 %dec, ptr %tries, align 4, !dbg !123, !tbaa !9
  br label %for.cond, !dbg !124, !llvm.loop !125

cleanup:                                          ; preds = %if.then, %for.cond.cleanup
  call void @llvm.lifetime.end.p0(ptr %tries) #2, !dbg !124
  %cleanup.dest = load i32, ptr %cleanup.dest.slot, align 4
  switch i32 %cleanup.dest, label %unreachable [
    i32 2, label %for.end
    i32 1, label %return
  ]

for.end:                                          ; preds = %cleanup
  %3 = load i8, ptr %value.addr, align 1, !dbg !127, !tbaa !40
  store volatile i8 %3, ptr @data_register, align 1, !dbg !128, !tbaa !40
  store i32 0, ptr %retval, align 4, !dbg !129
  br label %return, !dbg !129

return:                                           ; preds = %for.end, %cleanup
  %4 = load i32, ptr %retval, align 4, !dbg !130
  ret i32 %4, !dbg !131

unreachable:                                      ; preds = %cleanup
  unreachable
}

; Function Attrs: nounwind uwtable
define dso_local void @put_string(ptr noundef %s) #0 !dbg !132 {
entry:
  %s.addr = alloca ptr, align 8
  store ptr %s, ptr %s.addr, align 8, !tbaa !32
    #dbg_declare(ptr %s.addr, !139, !DIExpression(), !140)
  br label %while.cond, !dbg !141

while.cond:                                       ; preds = %while.body, %entry
  %0 = load ptr, ptr %s.addr, align 8, !dbg !142, !tbaa !32
  %1 = load i8, ptr %0, align 1, !dbg !143, !tbaa !40
  %tobool = icmp ne i8 %1, 0, !dbg !144
  br i1 %tobool, label %while.body, label %while.end, !dbg !145

while.body:                                       ; preds = %while.cond
  %2 = load ptr, ptr %s.addr, align 8, !dbg !146, !tbaa !32
  %incdec.ptr = getelementptr inbounds nuw i8, ptr %2, i32 1, !dbg !147
  store ptr %incdec.ptr, ptr %s.addr, align 8, !dbg !148, !tbaa !32
  %3 = load i8, ptr %2, align 1, !dbg !149, !tbaa !40
  %call = call i32 @put(i8 noundef zeroext %3), !dbg !150
  br label %while.cond, !dbg !141, !llvm.loop !151

while.end:                                        ; preds = %while.cond
  ret void, !dbg !153
}

attributes #0 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "packet.c", directory: ".", checksumkind: CSK_MD5, checksum: "1d7dc07403ff5a3c610fae954cddee6c")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{!"Debian clang version 22.1.8 (1~deb12u1)"}
!9 = !{!10, !10, i64 0}
!10 = !{!"int", !11, i64 0}
!11 = !{!"omnipotent char", !12, i64 0}
!12 = !{!"Simple C/C++ TBAA"}
!13 = distinct !DISubprogram(name: "crc8", scope: !1, file: !1, line: 6, type: !14, scopeLine: 6, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !21, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{!16, !18, !20}
!16 = !DIDerivedType(tag: DW_TAG_typedef, name: "byte", file: !1, line: 2, baseType: !17)
!17 = !DIBasicType(name: "unsigned char", size: 8, encoding: DW_ATE_unsigned_char)
!18 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !19, size: 64)
!19 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !16)
!20 = !DIBasicType(name: "unsigned int", size: 32, encoding: DW_ATE_unsigned)
!21 = !{!22, !23, !24, !25, !27}
!22 = !DILocalVariable(name: "data", arg: 1, scope: !13, file: !1, line: 6, type: !18)
!23 = !DILocalVariable(name: "length", arg: 2, scope: !13, file: !1, line: 6, type: !20)
!24 = !DILocalVariable(name: "crc", scope: !13, file: !1, line: 7, type: !16)
!25 = !DILocalVariable(name: "end", scope: !26, file: !1, line: 8, type: !18)
!26 = distinct !DILexicalBlock(scope: !13, file: !1, line: 8, column: 3)
!27 = !DILocalVariable(name: "bit", scope: !28, file: !1, line: 10, type: !31)
!28 = distinct !DILexicalBlock(scope: !29, file: !1, line: 10, column: 5)
!29 = distinct !DILexicalBlock(scope: !30, file: !1, line: 8, column: 62)
!30 = distinct !DILexicalBlock(scope: !26, file: !1, line: 8, column: 3)
!31 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!32 = !{!33, !33, i64 0}
!33 = !{!"p1 omnipotent char", !34, i64 0}
!34 = !{!"any pointer", !11, i64 0}
!35 = !DILocation(line: 6, column: 23, scope: !13)
!36 = !DILocation(line: 6, column: 38, scope: !13)
!37 = !DILocation(line: 7, column: 3, scope: !13)
!38 = !DILocation(line: 7, column: 8, scope: !13)
!39 = !DILocation(line: 7, column: 8, scope: !13, atomGroup: 1, atomRank: 1)
!40 = !{!11, !11, i64 0}
!41 = !DILocation(line: 8, column: 8, scope: !26)
!42 = !DILocation(line: 8, column: 20, scope: !26)
!43 = !DILocation(line: 8, column: 26, scope: !26)
!44 = !DILocation(line: 8, column: 33, scope: !26)
!45 = !DILocation(line: 8, column: 31, scope: !26)
!46 = !DILocation(line: 8, column: 31, scope: !26, atomGroup: 2, atomRank: 2)
!47 = !DILocation(line: 8, column: 20, scope: !26, atomGroup: 2, atomRank: 1)
!48 = !DILocation(line: 8, column: 41, scope: !30)
!49 = !DILocation(line: 8, column: 49, scope: !30)
!50 = !DILocation(line: 8, column: 46, scope: !30, atomGroup: 3, atomRank: 1)
!51 = !DILocation(line: 8, column: 3, scope: !26, atomGroup: 4, atomRank: 1)
!52 = !DILocation(line: 8, column: 3, scope: !30)
!53 = !DILocation(line: 9, column: 13, scope: !29)
!54 = !DILocation(line: 9, column: 12, scope: !29)
!55 = !DILocation(line: 9, column: 9, scope: !29)
!56 = !DILocation(line: 9, column: 9, scope: !29, atomGroup: 5, atomRank: 3)
!57 = !DILocation(line: 9, column: 9, scope: !29, atomGroup: 5, atomRank: 2)
!58 = !DILocation(line: 9, column: 9, scope: !29, atomGroup: 5, atomRank: 1)
!59 = !DILocation(line: 10, column: 10, scope: !28)
!60 = !DILocation(line: 10, column: 14, scope: !28)
!61 = !DILocation(line: 10, column: 14, scope: !28, atomGroup: 6, atomRank: 1)
!62 = !DILocation(line: 10, column: 23, scope: !63)
!63 = distinct !DILexicalBlock(scope: !28, file: !1, line: 10, column: 5)
!64 = !DILocation(line: 10, column: 27, scope: !63, atomGroup: 7, atomRank: 1)
!65 = !DILocation(line: 10, column: 5, scope: !28, atomGroup: 8, atomRank: 1)
!66 = !DILocation(line: 10, column: 5, scope: !63)
!67 = !DILocation(line: 11, column: 13, scope: !63)
!68 = !DILocation(line: 11, column: 17, scope: !63)
!69 = !DILocation(line: 11, column: 17, scope: !63, atomGroup: 10, atomRank: 2)
!70 = !DILocation(line: 11, column: 13, scope: !63, atomGroup: 10, atomRank: 1)
!71 = !DILocation(line: 11, column: 26, scope: !63)
!72 = !DILocation(line: 11, column: 30, scope: !63)
!73 = !DILocation(line: 11, column: 35, scope: !63)
!74 = !DILocation(line: 11, column: 44, scope: !63)
!75 = !DILocation(line: 11, column: 48, scope: !63)
!76 = !DILocation(line: 11, column: 13, scope: !63, atomGroup: 9, atomRank: 3)
!77 = !DILocation(line: 11, column: 13, scope: !63, atomGroup: 9, atomRank: 2)
!78 = !DILocation(line: 11, column: 11, scope: !63, atomGroup: 9, atomRank: 1)
!79 = !DILocation(line: 11, column: 7, scope: !63, atomGroup: 12, atomRank: 1)
!80 = !DILocation(line: 10, column: 35, scope: !63)
!81 = !DILocation(line: 10, column: 35, scope: !63, atomGroup: 11, atomRank: 2)
!82 = !DILocation(line: 10, column: 35, scope: !63, atomGroup: 11, atomRank: 1)
!83 = distinct !{!83, !84, !85, !86, !87}
!84 = !DILocation(line: 10, column: 5, scope: !28)
!85 = !DILocation(line: 11, column: 51, scope: !28)
!86 = !{!"llvm.loop.mustprogress"}
!87 = !{!"llvm.loop.unroll.disable"}
!88 = !DILocation(line: 12, column: 3, scope: !29, atomGroup: 14, atomRank: 1)
!89 = !DILocation(line: 8, column: 58, scope: !30)
!90 = !DILocation(line: 8, column: 58, scope: !30, atomGroup: 13, atomRank: 2)
!91 = !DILocation(line: 8, column: 58, scope: !30, atomGroup: 13, atomRank: 1)
!92 = distinct !{!92, !93, !94, !86, !87}
!93 = !DILocation(line: 8, column: 3, scope: !26)
!94 = !DILocation(line: 12, column: 3, scope: !26)
!95 = !DILocation(line: 13, column: 10, scope: !13, atomGroup: 16, atomRank: 2)
!96 = !DILocation(line: 14, column: 1, scope: !13)
!97 = !DILocation(line: 13, column: 3, scope: !13, atomGroup: 16, atomRank: 1)
!98 = distinct !DISubprogram(name: "put", scope: !1, file: !1, line: 17, type: !99, scopeLine: 17, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !101, keyInstructions: true)
!99 = !DISubroutineType(types: !100)
!100 = !{!31, !16}
!101 = !{!102, !103}
!102 = !DILocalVariable(name: "value", arg: 1, scope: !98, file: !1, line: 17, type: !16)
!103 = !DILocalVariable(name: "tries", scope: !104, file: !1, line: 18, type: !31)
!104 = distinct !DILexicalBlock(scope: !98, file: !1, line: 18, column: 3)
!105 = !DILocation(line: 17, column: 14, scope: !98)
!106 = !DILocation(line: 18, column: 8, scope: !104)
!107 = !DILocation(line: 18, column: 12, scope: !104)
!108 = !DILocation(line: 18, column: 12, scope: !104, atomGroup: 1, atomRank: 1)
!109 = !DILocation(line: 18, column: 25, scope: !110)
!110 = distinct !DILexicalBlock(scope: !104, file: !1, line: 18, column: 3)
!111 = !DILocation(line: 18, column: 41, scope: !110)
!112 = !DILocation(line: 18, column: 3, scope: !104, atomGroup: 2, atomRank: 1)
!113 = !DILocation(line: 18, column: 3, scope: !104, atomGroup: 3, atomRank: 1)
!114 = !DILocation(line: 18, column: 3, scope: !104)
!115 = !DILocation(line: 19, column: 9, scope: !116)
!116 = distinct !DILexicalBlock(scope: !110, file: !1, line: 19, column: 9)
!117 = !DILocation(line: 19, column: 15, scope: !116, atomGroup: 4, atomRank: 2)
!118 = !DILocation(line: 19, column: 15, scope: !116, atomGroup: 4, atomRank: 1)
!119 = !DILocation(line: 20, column: 7, scope: !116, atomGroup: 5, atomRank: 1)
!120 = !DILocation(line: 19, column: 18, scope: !116, atomGroup: 7, atomRank: 1)
!121 = !DILocation(line: 18, column: 51, scope: !110)
!122 = !DILocation(line: 18, column: 51, scope: !110, atomGroup: 6, atomRank: 2)
!123 = !DILocation(line: 18, column: 51, scope: !110, atomGroup: 6, atomRank: 1)
!124 = !DILocation(line: 18, column: 3, scope: !110)
!125 = distinct !{!125, !114, !126, !86, !87}
!126 = !DILocation(line: 20, column: 15, scope: !104)
!127 = !DILocation(line: 21, column: 19, scope: !98, atomGroup: 8, atomRank: 2)
!128 = !DILocation(line: 21, column: 17, scope: !98, atomGroup: 8, atomRank: 1)
!129 = !DILocation(line: 22, column: 3, scope: !98, atomGroup: 9, atomRank: 1)
!130 = !DILocation(line: 23, column: 1, scope: !98, atomGroup: 10, atomRank: 2)
!131 = !DILocation(line: 23, column: 1, scope: !98, atomGroup: 10, atomRank: 1)
!132 = distinct !DISubprogram(name: "put_string", scope: !1, file: !1, line: 26, type: !133, scopeLine: 26, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !138, keyInstructions: true)
!133 = !DISubroutineType(types: !134)
!134 = !{null, !135}
!135 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !136, size: 64)
!136 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !137)
!137 = !DIBasicType(name: "char", size: 8, encoding: DW_ATE_signed_char)
!138 = !{!139}
!139 = !DILocalVariable(name: "s", arg: 1, scope: !132, file: !1, line: 26, type: !135)
!140 = !DILocation(line: 26, column: 29, scope: !132)
!141 = !DILocation(line: 27, column: 3, scope: !132)
!142 = !DILocation(line: 27, column: 11, scope: !132)
!143 = !DILocation(line: 27, column: 10, scope: !132)
!144 = !DILocation(line: 27, column: 3, scope: !132, atomGroup: 1, atomRank: 1)
!145 = !DILocation(line: 27, column: 3, scope: !132, atomGroup: 2, atomRank: 1)
!146 = !DILocation(line: 28, column: 11, scope: !132)
!147 = !DILocation(line: 28, column: 11, scope: !132, atomGroup: 3, atomRank: 2)
!148 = !DILocation(line: 28, column: 11, scope: !132, atomGroup: 3, atomRank: 1)
!149 = !DILocation(line: 28, column: 9, scope: !132)
!150 = !DILocation(line: 28, column: 5, scope: !132)
!151 = distinct !{!151, !141, !152, !86, !87}
!152 = !DILocation(line: 28, column: 13, scope: !132)
!153 = !DILocation(line: 29, column: 1, scope: !132, atomGroup: 4, atomRank: 1)
